import { loaderFor, type Table } from "../optimized/table";
import { holdLateListeners } from "../page/late";
import { adopt } from "./adopt";
import blobOf from "./blob";

/** One page of an app, by the paths of its files in the site. See ChunkPackage.java. */
interface App {
  entry: string;
  styles: string[];
  workers: string[];
  table: Table;
}

/** How a script imports a chunk, and how it names any other file. See ModuleChunks and AppGraph. */
const IMPORT = /((?:from|import)")(\.\.?\/[^"]+)/g;
const ASSET = /(\(")([\w./@-]+)(?="\))/g;
const IN_SHEET = /(url\("?|@import ?")(\.\.?\/[^")#?]*)/g;

const follow = (from: string, reference: string) =>
  new URL(reference, "file:///site/" + from).pathname.slice("/site/".length);

/**
 * Runs an app from the files of its site, as blobs.
 * @param files the text of each script and sheet, and a data URL for each other file
 * @param page the URL of the folder that holds the public files
 */
export = (files: Record<string, string>, page: string, app: App): void => {
  const urls: Record<string, string> = {};
  const applied = new Set<string>();
  // The same app may run twice on one page.
  const key = "packager." + Math.random();

  const isAsset = (name: string) =>
    Object.hasOwn(files, name) && (files[name]!.startsWith("data:") || app.workers.includes(name));

  const linked = (script: string, url = urlOf) =>
    files[script]!.replace(ASSET, (all, start: string, name: string) =>
      isAsset(name) ? start + url(name) : all,
    ).replace(IMPORT, (all, start: string, reference: string) => {
      const name = follow(script, reference);
      return name in files && name != script ? start + url(name) : all;
    });

  const scriptOf = (name: string): string =>
    app.workers.includes(name)
      ? `(${adopt})(${JSON.stringify(page)});` + linked(name, urlInWorker)
      : `const ${app.table.global}=self[Symbol.for("${key}")];` + linked(name);

  function urlOf(name: string): string {
    return (urls[name] ??= files[name]!.startsWith("data:")
      ? blobOf(files[name]!)
      : URL.createObjectURL(new Blob([scriptOf(name)], { type: "text/javascript" })));
  }

  /** On a page that is opened from disk, a worker cannot use the page's blobs. */
  function urlInWorker(name: string): string {
    if (location.protocol != "file:") return urlOf(name);
    if (files[name]!.startsWith("data:")) return files[name]!;
    return "data:text/javascript," + encodeURIComponent(scriptOf(name));
  }

  function run(script: string, needs: string[]) {
    for (const sheet of needs.filter((name) => name.endsWith(".css") && !applied.has(name))) {
      applied.add(sheet);
      const css = files[sheet]!.replace(IN_SHEET, (_, start: string, reference: string) => {
        const name = follow(sheet, reference);
        return (
          start + (name in files ? urlOf(name) : page + sheet.replace(/[^/]*$/, "") + reference)
        );
      });
      document.head.appendChild(document.createElement("style")).textContent = css;
    }
    return import(urlOf(script));
  }

  Reflect.set(self, Symbol.for(key), loaderFor(app.table, run));
  const release = holdLateListeners();
  run(app.entry, app.styles).finally(release).catch(reportError);
};
