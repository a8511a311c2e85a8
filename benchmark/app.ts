// An app in Vite's layout, and Packager and Vite set up to build a copy of it.
import fs from "node:fs";
import path from "node:path";
import type { Bench } from "./bench";
import { remove, write, type Files } from "./files";
import { command, type Contender } from "./measure";
import { checkSite } from "./page";
import { run } from "./process";
import { withRegistry } from "./registry";
import { execPom, maven, packagerPom } from "./tools";

export interface App {
  title: string;
  /** Has its sources and its package-lock.json. */
  folder: string;
  /** What its page shows, to which each edit adds one. Without it, the page need only show text. */
  sum?: number;
  /** One source of the copy in this folder, changed for the nth time. */
  edit(copy: string, times: number): Files;
  /** The same, with a name from a library that no earlier edit has imported. */
  importMore?(times: number): Files;
}

/** A contender that builds from clean. */
export interface AppBuild extends Required<Contender> {
  folder: string;
  site: string;
  edit(): void;
  importMore(): void;
}

export const NPM_CI =
  "ci --ignore-scripts --no-audit --no-fund --legacy-peer-deps --prefer-offline";

/** Someone else's app, of which an edit changes the first module of its page. */
export function appIn(folder: string): App {
  const page = fs.readFileSync(path.join(folder, "index.html"), "utf8");
  const entry = /<script[^>]* src="\.?\/?(src\/[^"]+)"/.exec(page)?.[1];
  if (!entry || !fs.existsSync(path.join(folder, "package-lock.json")))
    throw Error(`${folder} needs a package-lock.json, and an index.html with a script in src`);
  return {
    title: path.basename(folder),
    folder,
    edit: (copy, times) => ({
      [entry]: `${fs.readFileSync(path.join(copy, entry), "utf8")}\nconsole.debug(${times});\n`,
    }),
  };
}

export function copy(bench: Bench, app: App, name: string, pom: string): string {
  const folder = bench.folder(name);
  const filter = (file: string) => !/^(node_modules|dist|target|\.git)$/.test(path.basename(file));
  fs.cpSync(app.folder, folder, { recursive: true, filter });
  write(folder, { "pom.xml": pom });
  return folder;
}

export function appBuild(
  bench: Bench,
  app: App,
  folder: string,
  site: string,
): Pick<AppBuild, "folder" | "site" | "edit" | "importMore" | "check"> {
  let edits = 0;
  return {
    folder,
    site: path.join(folder, site),
    edit: () => write(folder, app.edit(folder, ++edits)),
    importMore: () => write(folder, app.importMore!(++edits)),
    check: () =>
      checkSite(
        bench,
        path.join(folder, site),
        app.sum === undefined ? undefined : app.sum + edits,
      ),
  };
}

/** Removes all that Packager has worked out, and leaves what it has downloaded. */
export function forget(bench: Bench, folder: string): void {
  remove(folder, "target");
  for (const part of ["configs", "libraries/bundles", "libraries/locks"]) remove(bench.cache, part);
}

/** Its libraries are in Packager's cache, from a registry on loopback. Only with `hasFolder` has it node_modules. */
export function packagerApp(
  bench: Bench,
  app: App,
  { typeCheck = false, heap = "", isServed = false, hasFolder = false } = {},
): AppBuild {
  const folder = copy(bench, app, "packager", packagerPom(`<typeCheck>${typeCheck}</typeCheck>`));
  const build = maven(bench, "package");
  const env = heap ? { MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ""} -Xmx${heap}` } : undefined;
  return {
    ...appBuild(bench, app, folder, "target/packager/site"),
    name: hasFolder ? "Packager, with its node_modules" : "Packager",
    async setUp() {
      // npm alone talks to a real registry.
      await run(folder, ["npm", ...NPM_CI.split(" ")]);
      remove(folder, "node_modules");
      // In development, libraries reach others that a build leaves out.
      const online = [
        ...(hasFolder ? maven(bench, "packager:node-modules", "package") : build).filter(
          (word) => word != "-o",
        ),
        ...(isServed ? ["-Dpackager.nodeEnv=development", "-Dpackager.includeSource"] : []),
      ];
      await withRegistry(folder, (url) =>
        run(folder, [...online, `-Dpackager.npmRegistry=${url}`], { env }),
      );
    },
    prepare: () => forget(bench, folder),
    attempt: command(folder, build, { env }),
  };
}

/** Maven running Vite; in a fresh checkout, after npm ci and tsc. */
export function viteApp(bench: Bench, app: App, { isFresh = false } = {}): AppBuild {
  const vite = "node node_modules/vite/bin/vite.js build --outDir dist";
  const steps = isFresh ? [`npm ${NPM_CI}`, "node node_modules/typescript/bin/tsc", vite] : [vite];
  const folder = copy(bench, app, "vite", execPom(...steps));
  return {
    ...appBuild(bench, app, folder, "dist"),
    name: isFresh ? "Maven running npm ci, tsc and Vite" : "Maven running Vite",
    async setUp() {
      await run(folder, ["npm", ...NPM_CI.split(" ")]);
      await run(folder, ["mvn", "-B", "package"]);
    },
    prepare() {
      remove(folder, "dist");
      remove(folder, isFresh ? "node_modules" : "node_modules/.vite");
    },
    attempt: command(folder, ["mvn", "-B", "-o", "package"]),
  };
}
