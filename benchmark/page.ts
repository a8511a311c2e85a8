import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { gzipSync } from "node:zlib";
import type { Bench } from "./bench";
import { remove } from "./files";
import { run } from "./process";

export const LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** Throws unless the page, in Chromium with a new profile, shows the sum; with none, any text. */
async function checkUrl(bench: Bench, url: string, sum?: number): Promise<void> {
  const profile = bench.folder("profile");
  const dom = await run(profile, [
    process.env.CHROMIUM!,
    "--headless",
    "--disable-gpu",
    // Chromium has no sandbox for root, which is the user in most containers.
    ...(process.getuid?.() == 0 ? ["--no-sandbox", "--disable-dev-shm-usage"] : []),
    `--user-data-dir=${profile}`,
    LOOPBACK_ONLY,
    "--virtual-time-budget=10000",
    "--dump-dom",
    url,
  ]);
  remove(profile);
  if (sum === undefined) {
    const body = dom.replace(/^[^]*?<body|<(script|noscript|style)[^]*?<\/\1>/g, "");
    if (/>\s*\w[^<]*</.test(body)) return;
    throw Error(`The page shows no text:\n${dom.slice(-500)}`);
  }
  const shown = /sum=(\d+)/.exec(dom)?.[1];
  if (shown != String(sum))
    throw Error(`The page should show sum=${sum}, not ${shown}:\n${dom.slice(-500)}`);
}

/** Serves a folder, gzipped, while `use` runs. Gives the files that were asked for. */
export async function withSite(
  folder: string,
  use: (url: string) => Promise<unknown>,
): Promise<string[]> {
  const served: string[] = [];
  const zipped = new Map<string, Buffer>();
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url!, "http://127.0.0.1");
    const file = path.join(
      folder,
      request.headers["sec-fetch-dest"] == "document" ? "index.html" : pathname,
    );
    // The worker would go on fetching after the page has started.
    if (
      request.headers["service-worker"] ||
      !fs.statSync(file, { throwIfNoEntry: false })?.isFile()
    ) {
      response.writeHead(404).end();
      return;
    }
    served.push(file);
    if (!zipped.has(file)) zipped.set(file, gzipSync(fs.readFileSync(file)));
    const type = TYPES[path.extname(file)] ?? "application/json";
    response.writeHead(200, { "Content-Type": type, "Content-Encoding": "gzip" });
    response.end(zipped.get(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  } finally {
    server.close();
    server.closeAllConnections();
  }
  return served;
}

/** Checks the `index.html` of a folder, and gives the files that the page asked for. */
export function checkSite(bench: Bench, folder: string, sum?: number): Promise<string[]> {
  return withSite(folder, (url) => checkUrl(bench, url, sum));
}
