import posix from "path-browserify";

/** The engine has no URL. A config needs it for the folder of a file, or to take an address apart. */
export class SmallUrl {
  readonly protocol: string;
  readonly host: string;
  readonly pathname: string;

  constructor(reference: string | SmallUrl, base?: string | SmallUrl) {
    const text = String(reference);
    const whole = /^(\w+:)\/\/([^/]*)([^?#]*)/.exec(text);
    if (whole) {
      [this.protocol, this.host, this.pathname] = [whole[1]!, whole[2]!, whole[3] || "/"];
    } else if (base) {
      const { protocol, host, pathname } = new SmallUrl(base);
      const path = posix.resolve(pathname.replace(/[^/]*$/, ""), text);
      const isFolder = /(^|\/)\.{0,2}$/.test(text) && path != "/";
      [this.protocol, this.host, this.pathname] = [protocol, host, path + (isFolder ? "/" : "")];
    } else {
      throw TypeError("Invalid URL");
    }
  }

  get hostname() {
    return this.host.replace(/:\d+$/, "");
  }
  get port() {
    return /:(\d+)$/.exec(this.host)?.[1] ?? "";
  }
  get origin() {
    return `${this.protocol}//${this.host}`;
  }
  get href() {
    return this.origin + this.pathname;
  }
  toString() {
    return this.href;
  }
}

/** The functions of Node's `url` that turn a file's path into a URL, and back. */
export const fileUrls = (resolve: (file: string) => string) => ({
  URL: SmallUrl,
  fileURLToPath: (url: string) => decodeURIComponent(new SmallUrl(url).pathname),
  pathToFileURL: (file: string) => new SmallUrl("file://" + resolve(file)),
});
