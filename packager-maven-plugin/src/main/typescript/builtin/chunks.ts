import { loaderFor, type Table } from "../optimized/table";
import { holdLateListeners } from "../page/late";
import { adopt } from "./adopt";
import blobOf from "./blob";

/** One page of an app, by the names of its files. See ChunkPackage.java. */
interface App {
  entry: string;
  styles: string[];
  workers: string[];
  table: Table;
}

/** How a script or a style sheet names another of the site's assets. */
const ASSET = /(?:\.|assets)\/([\w-]+-[\da-f]{10}\.\w*)/g;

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

  const linked = (text: string, url = urlOf) =>
    text.replace(ASSET, (all, name: string) => (name in files ? url(name) : all));

  const scriptOf = (name: string): string =>
    app.workers.includes(name)
      ? `(${adopt})(${JSON.stringify(page)});` + linked(files[name]!, urlInWorker)
      : `const ${app.table.global}=self[Symbol.for("${key}")];` + linked(files[name]!);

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
      const css = files[sheet]!.replace(/(url\("?|@import ?")\.\.\//g, (_, start) => start + page);
      document.head.appendChild(document.createElement("style")).textContent = linked(css);
    }
    return import(urlOf(script));
  }

  Reflect.set(self, Symbol.for(key), loaderFor(app.table, run));
  const release = holdLateListeners();
  run(app.entry, app.styles).finally(release).catch(reportError);
};
