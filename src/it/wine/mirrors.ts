// An npm registry and a mirror of Node.js on loopback, which are all that Packager may ask.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { run } from "../../../benchmark/process";
import { read, ROOT, sha256, SUITE } from "./files";

interface Locked {
  name: string;
  version: string;
  integrity: string;
  os?: string[];
  cpu?: string[];
}

/** What a lock has for Windows or Linux on x64. */
function locked(folder: string): Locked[] {
  const lock = JSON.parse(read(folder, "package-lock.json")) as {
    packages: Record<string, Locked>;
  };
  return Object.entries(lock.packages)
    .map(([place, each]) => ({ ...each, name: each.name ?? place.replace(/.*node_modules\//, "") }))
    .filter(({ integrity, cpu }) => integrity && (cpu?.includes("x64") ?? true))
    .filter(({ os }) => os?.some((name) => /^(win32|linux|!.*)$/.test(name)) ?? true);
}

/** The app's libraries, and each esbuild that the plugin pins. */
function libraries(): Locked[] {
  const plugin = locked(path.join(ROOT, "packager-maven-plugin"));
  const esbuilds = plugin.filter(({ name }) => name.startsWith("@esbuild/"));
  return [...locked(path.join(SUITE, "app")), ...esbuilds];
}

/** Has npm fetch the tarballs that its cache lacks. Gives each one's file, by its URL's path. */
async function stock(all: Locked[]): Promise<Map<string, string>> {
  const cache = (await run(SUITE, ["npm", "config", "get", "cache"])).trim();
  const cached = ({ integrity }: Locked) => {
    const [algorithm, digest] = integrity.split(" ")[0]!.split("-");
    const hex = Buffer.from(digest!, "base64").toString("hex");
    return path.join(cache, "_cacache/content-v2", algorithm!, hex.replace(/^(..)(..)/, "$1/$2/"));
  };
  const missing = all.filter((each) => !fs.existsSync(cached(each)));
  if (missing.length) {
    await run(SUITE, ["npm", "cache", "add", ...missing.map((it) => `${it.name}@${it.version}`)]);
  }
  return new Map(all.map((each) => [tarball(each), cached(each)]));
}

function tarball({ name, version }: Locked): string {
  return `/npm/${name}/-/${path.posix.basename(name)}-${version}.tgz`;
}

/** Packs conda-forge's Node.js as its makers pack theirs. */
async function release(
  folder: string,
  nodejs: string,
  version: string,
): Promise<Map<string, string>> {
  const name = `node-v${version}-win-x64`;
  const [zip, sums, index] = [`${name}.zip`, "SHASUMS256.txt", "index.json"];
  fs.mkdirSync(folder);
  fs.symlinkSync(nodejs, path.join(folder, name));
  await run(folder, ["jar", "-c0Mf", zip, name]);
  fs.writeFileSync(path.join(folder, sums), `${sha256(path.join(folder, zip))}  ${zip}\n`);
  fs.writeFileSync(path.join(folder, index), JSON.stringify([{ version: `v${version}` }]));
  return new Map([
    [`/node/${index}`, path.join(folder, index)],
    [`/node/v${version}/${sums}`, path.join(folder, sums)],
    [`/node/v${version}/${zip}`, path.join(folder, zip)],
  ]);
}

export interface Mirrors {
  npm: string;
  node: string;
  close(): void;
}

export async function startMirrors(
  scratch: string,
  nodejs: string,
  nodeVersion: string,
): Promise<Mirrors> {
  const all = libraries();
  const files = new Map([
    ...(await stock(all)),
    ...(await release(path.join(scratch, "mirror"), nodejs, nodeVersion)),
  ]);
  const server = http.createServer((request, response) => {
    const asked = decodeURIComponent(request.url!);
    const file = files.get(asked);
    // npm asks where a tarball is, since our locks name no host.
    const versions = all
      .filter(({ name }) => asked == `/npm/${name}`)
      .map((it) => ({ ...it, dist: { integrity: it.integrity, tarball: url + tarball(it) } }));
    if (file) {
      fs.createReadStream(file).pipe(response);
    } else if (versions.length) {
      const byVersion = Object.fromEntries(versions.map((each) => [each.version, each]));
      response.end(JSON.stringify({ name: versions[0]!.name, versions: byVersion }));
    } else {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    npm: `${url}/npm/`,
    node: `${url}/node/`,
    close: () => server.close().closeAllConnections(),
  };
}
