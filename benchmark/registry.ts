// A registry on loopback, with the tarballs that npm has in its cache for one lock.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { Bench } from "./bench";
import { run } from "./process";

interface Lock {
  packages: Record<string, { name?: string; version?: string; integrity?: string }>;
}

/** Each tarball's file, by its path in a registry. */
async function tarballs(folder: string): Promise<Map<string, string>> {
  const cache = (await run(folder, ["npm", "config", "get", "cache"])).trim();
  const lock = JSON.parse(fs.readFileSync(path.join(folder, "package-lock.json"), "utf8")) as Lock;
  const files = new Map<string, string>();
  for (const [place, entry] of Object.entries(lock.packages)) {
    const name = entry.name ?? place.replace(/.*node_modules\//, "");
    const [algorithm, digest] = entry.integrity?.split(" ")[0]!.split("-") ?? [];
    if (!algorithm || !digest) continue;
    const hex = Buffer.from(digest, "base64").toString("hex");
    files.set(
      `/${name}/-/${path.posix.basename(name)}-${entry.version}.tgz`,
      path.join(cache, "_cacache/content-v2", algorithm, hex.replace(/^(..)(..)/, "$1/$2/")),
    );
  }
  return files;
}

export async function withRegistry<T>(
  folder: string,
  use: (url: string) => Promise<T>,
): Promise<T> {
  // The plugin's own lock has the esbuild that a project with libraries gets.
  const plugin = path.join(Bench.source, "../packager-maven-plugin");
  const files = new Map([...(await tarballs(plugin)), ...(await tarballs(folder))]);
  const server = http.createServer((request, response) => {
    const file = files.get(decodeURIComponent(request.url!));
    if (file && fs.existsSync(file)) fs.createReadStream(file).pipe(response);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    return await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
