import { setTimeout as sleep } from "node:timers/promises";
import { packagerApp, viteApp } from "../app";
import type { Bench } from "../bench";
import { PATIENCE, withBrowser, type Page } from "../browser";
import { servePackager, serveVite, stop, type Server } from "../dev-server";
import { write } from "../files";
import { race, type Contender } from "../measure";
import { panel, reactApp } from "../react-app";
import type { Result } from "../report";
import { waitForUrl } from "./serve";

const FIELD = "#panel0 input";

/** Long enough for either server to finish what it does after an update. */
const REST_MILLIS = 2000;

/** Runs in the page. */
function watchFor(label: string) {
  const element = document.getElementById("panel0")!;
  const seen = new Promise((resolve) => {
    const observer = new MutationObserver(() => element.textContent!.includes(label) && resolve(0));
    observer.observe(element, { subtree: true, characterData: true, childList: true });
  });
  Object.assign(window, { seen });
}

function editing(name: string, folder: string, server: Server, page: Page) {
  let edits = 0;
  const contender: Contender = {
    name,
    async setUp() {
      await page.goto(await waitForUrl(server), PATIENCE);
      await page.fill(FIELD, "route", PATIENCE);
    },
    async prepare() {
      await page.evaluate(watchFor, `Edit ${++edits}.`);
      await sleep(REST_MILLIS);
    },
    attempt() {
      const done = page.evaluate(() => Reflect.get(window, "seen"), undefined);
      write(folder, panel(0, { label: `Edit ${edits}.` }));
      return { pid: server.child.pid, done };
    },
    async check() {
      if ((await page.inputValue(FIELD)) != "route") throw Error(`${name} lost the page's state`);
    },
  };
  return contender;
}

export async function hotUpdate(bench: Bench): Promise<Result> {
  const app = reactApp(bench);
  const [ours, peer] = [packagerApp(bench, app, { isServed: true }), viteApp(bench, app)];
  await ours.setUp();
  await peer.setUp();
  const servers = [servePackager(bench, ours), serveVite(peer)] as const;
  const timings = await withBrowser(bench, async (browser) =>
    race(bench, {
      ours: editing("Packager", ours.folder, servers[0], await browser.newPage()),
      peer: editing("Vite", peer.folder, servers[1], await browser.newPage()),
    }),
  ).finally(() => stop(...servers));
  return {
    title: `from a save to the changed DOM, among ${app.title}`,
    timings,
    ratios: [
      { name: "Packager / Vite", value: timings.ours.median / timings.peer.median, target: 1 },
    ],
  };
}
