import type { Package } from "../require/require";
import type { Options } from "./api";
import { all, evaluate, fail } from "./common";
import { fetchFirst } from "./download";
import { runPackage } from "./run-package";

interface PublishedPackage extends Package {
  remoteDependencies?: string[];
  packager?: Package["packager"] & { remoteScripts?: { urls: string[]; integrity?: string }[] };
}

/** The remote scripts that have run. They set globals, so once is enough for all packages. */
const ran: Record<string, unknown> = {};

/** Fetches a package's remote scripts, and gives a function that runs them and then the package. */
export const preparePackage = async (id: string, pkg: PublishedPackage, options: Options) => {
  if (!pkg.distribution) fail("not a built package");
  const scripts = await all(pkg.remoteDependencies ?? [], async (url) => {
    const { urls = [url], integrity } =
      pkg.packager?.remoteScripts?.find(({ urls }) => urls[0] == url) ?? {};
    // Running the page's own jQuery again would drop its plug-ins.
    const onPage = [...(self.document?.scripts ?? [])].map((script) => script.src);
    if (urls.some((url) => onPage.includes(new Request(url).url))) return;
    let code = "";
    const [failure] = await fetchFirst(id, options, urls, integrity, (text) => (code = text));
    if (failure) fail(`needs ${url}: ${failure.cause}`);
    return () => (ran[url] ??= [evaluate(code, url)]);
  });
  return () => {
    scripts.map((run) => run?.());
    return runPackage(pkg);
  };
};
