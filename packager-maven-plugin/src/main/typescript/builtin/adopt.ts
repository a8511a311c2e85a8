/** Runs first in a worker. Its own URL is a blob's, against which no path can be resolved. */
export function adopt(page: string) {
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
