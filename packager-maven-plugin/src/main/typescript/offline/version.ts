import { scope } from "./scope";

/** One deploy, as the build describes it. */
export interface Manifest {
  id: string;
  /** Each file's path from the page's folder, unescaped, and its SHA-256. */
  files: [string, string][];
  remoteScripts: { urls: string[]; integrity?: string }[];
}

export interface Resource {
  url: string;
  /** Its place in the store, which is the same in every version that has the same content. */
  key: string;
}

export interface SiteFile extends Resource {
  sha256: string;
}

export interface RemoteScript extends Resource {
  integrity: string;
}

/** The same text for every URL that a static host answers with the same file. */
function fileName(address: string) {
  const { origin, pathname } = new URL(address);
  const path = origin + pathname.replace(/\/$/, "/index.html");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

const withoutFragment = (url: string) => url.replace(/#.*/, "");

export const isPage = (url: string) => fileName(url) == fileName(scope);

/** A manifest, indexed by URL. */
export class Version {
  readonly id: string;
  readonly files = new Map<string, SiteFile>();
  /** Each script's addresses, in the order that the page tries them. */
  readonly remoteScripts: RemoteScript[][];

  constructor(readonly manifest: Manifest) {
    this.id = manifest.id;
    for (const [path, sha256] of manifest.files) {
      const url = new URL(path.split("/").map(encodeURIComponent).join("/"), scope).href;
      // The extension decides the Content-Type that is stored with the bytes.
      const key = "file/" + sha256 + (/\.\w+$/.exec(path)?.[0] ?? "");
      this.files.set(fileName(url), { url, key, sha256 });
    }
    this.remoteScripts = manifest.remoteScripts.map(({ urls, integrity = "" }) =>
      urls.flatMap((address) => {
        try {
          const url = withoutFragment(new URL(address, scope).href);
          const key = "remote/" + encodeURIComponent(url + " " + integrity);
          return { url, key, integrity };
        } catch {
          return [];
        }
      }),
    );
  }

  find(url: string): Resource | undefined {
    return (
      this.files.get(fileName(url)) ??
      this.remoteScripts.flat().find((script) => script.url == withoutFragment(url))
    );
  }

  keys() {
    return [...this.files.values(), ...this.remoteScripts.flat()].map(({ key }) => key);
  }
}
