import type { Package, Require } from "../require/require";

/** Runs first in the worker. Its own URL is a blob's, against which no path can be resolved. */
function adopt(page: string) {
  const scope = globalThis as typeof globalThis & {
    packagerPage: string;
    importScripts(...urls: string[]): void;
  };
  const { fetch, importScripts } = scope;
  const { open } = XMLHttpRequest.prototype;
  const fromPage = <T>(url: T) =>
    typeof url == "string" ? new URL(url, page + "assets/").href : url;
  scope.packagerPage = page;
  scope.fetch = (input, options) => fetch(fromPage(input), options);
  scope.importScripts = (...urls) => importScripts(...urls.map(fromPage));
  XMLHttpRequest.prototype.open = function (this: XMLHttpRequest, ...all: unknown[]) {
    all[1] = fromPage(all[1]);
    Reflect.apply(open, this, all);
  };
}

/** The URL of a worker's script that runs one module of the package. */
export = (require: Require, pkg: Package, page: string, key: string): string => {
  if (typeof Blob == "undefined") return key;
  const start = `(${adopt})(${JSON.stringify(page)});require(${JSON.stringify(key)})`;
  const script = require.packageWrapper({ ...pkg, source: undefined }, start);
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
};
