// Loads the lazy chunks of a page that is made of ES modules, with their style sheets.
import { loaderFor, type Table } from "./table";

declare const TABLE: Table;
declare const OWN_URL: string;

const links: Record<string, Promise<boolean> | undefined> = {};
const failures: Record<string, number | undefined> = {};
const urlOf = (file: string) => new URL(file, OWN_URL).href;
const isSheet = (file: string) => file.endsWith(".css");

const link = (rel: string, href: string) =>
  new Promise<boolean>((done) => {
    const element = document.createElement("link");
    element.onload = () => done(true);
    element.onerror = () => (element.remove(), done(false));
    const kind = rel == "stylesheet" ? {} : { as: "script", crossOrigin: "" };
    document.head.append(Object.assign(element, kind, { rel, href }));
  });

/**
 * Firefox never asks again for a module that has failed, and a shared chunk has only one URL. So a
 * script is first fetched as a plain one. Browsers remember that failure too, until it is used up.
 */
async function download(url: string, tries: number) {
  if (isSheet(url)) return link("stylesheet", url + (tries ? "?" + tries : ""));
  if (!tries) return link("preload", url);
  return (
    (await link("preload", url + (url.includes("?") ? "&" : "?") + tries)) &&
    ((await link("modulepreload", url)) || link("modulepreload", url))
  );
}

/** Says whether a file has come. */
const fetched = (url: string) =>
  (links[url] ??= download(url, failures[url] ?? 0).then((isThere) => {
    if (!isThere) [links[url], failures[url]] = [undefined, (failures[url] ?? 0) + 1];
    return isThere;
  }));

/** As in Vite, a listener can prevent the rejection. */
function report(payload: unknown) {
  const event = Object.assign(new Event("vite:preloadError", { cancelable: true }), { payload });
  if (dispatchEvent(event)) throw payload;
}

async function run(file: string, needs: string[]) {
  const tries = failures[file] ?? 0;
  // Nothing else imports this chunk, so it can have a new URL.
  const url = urlOf(file) + (tries ? "?" + tries : "");
  const [isThere, ...others] = await Promise.all([url, ...needs.map(urlOf)].map(fetched));
  const missing = needs.filter((_, at) => !others[at]);
  const script = missing.find((each) => !isSheet(each));
  if (isThere && script) {
    report(TypeError("Failed to fetch dynamically imported module: " + urlOf(script)));
    return {};
  }
  if (isThere && missing[0]) report(Error("Unable to preload CSS for " + urlOf(missing[0])));
  // If the chunk itself is gone, the error is the browser's own.
  return import(url).catch((error: unknown) => {
    failures[file] = tries + 1;
    report(error);
    return {};
  });
}

Reflect.set(self, TABLE.global, loaderFor(TABLE, run));
