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

  // On a page that is opened from disk, a worker cannot fetch the page's blobs.
  const linked = (text: string, isWorker = false) =>
    text.replace(ASSET, (all, name: string) =>
      !(name in files)
        ? all
        : isWorker && files[name]!.startsWith("data:")
          ? files[name]!
          : urlOf(name),
    );

  function urlOf(name: string): string {
    const text = files[name]!;
    if (text.startsWith("data:")) return (urls[name] ??= blobOf(text));
    const isWorker = app.workers.includes(name);
    const start = isWorker
      ? `(${adopt})(${JSON.stringify(page)});`
      : `const ${app.table.global}=self[Symbol.for("${key}")];`;
    const type = "text/javascript";
    return (urls[name] ??= URL.createObjectURL(
      new Blob([start, linked(text, isWorker)], { type }),
    ));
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
