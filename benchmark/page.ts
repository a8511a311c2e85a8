import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import type { Bench } from "./bench";
import { remove } from "./files";
import { run } from "./process";

export const LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript" };

/** Throws unless the page, in Chromium with a new profile, shows the sum. */
async function checkUrl(bench: Bench, url: string, sum: number): Promise<void> {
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
  const shown = /sum=(\d+)/.exec(dom)?.[1];
  if (shown != String(sum))
    throw Error(`The page should show sum=${sum}, not ${shown}:\n${dom.slice(-500)}`);
}

/** Checks the `index.html` of a folder, and gives the files that the page asked for. */
export async function checkSite(bench: Bench, folder: string, sum: number): Promise<string[]> {
  const served: string[] = [];
  const server = http.createServer((request, response) => {
    const file = path.join(folder, new URL(request.url!, "http://127.0.0.1").pathname);
    // The worker would go on fetching after the page has started.
    if (
      request.headers["service-worker"] ||
      !fs.statSync(file, { throwIfNoEntry: false })?.isFile()
    ) {
      response.writeHead(404).end();
      return;
    }
    served.push(file);
    response.writeHead(200, { "Content-Type": TYPES[path.extname(file)] ?? "application/json" });
    fs.createReadStream(file).pipe(response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    await checkUrl(
      bench,
      `http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`,
      sum,
    );
  } finally {
    server.close();
    server.closeAllConnections();
  }
  return served;
}
