import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import type { Bench } from "../bench";
import { write } from "../files";
import { race, type Contender } from "../measure";
import { LOOPBACK_ONLY } from "../page";
import { start } from "../process";
import { panel, reactApp } from "../react-app";
import { count, type Result } from "../report";
import { maven, packagerPom } from "../tools";
import { waitForUrl } from "./serve";

/** What we use of Playwright, which is among the peers. */
interface Page {
  goto(url: string, options: object): Promise<unknown>;
  fill(selector: string, text: string, options: object): Promise<void>;
  inputValue(selector: string): Promise<string>;
  evaluate<T>(run: (argument: T) => unknown, argument: T): Promise<unknown>;
}
interface Browser {
  newPage(): Promise<Page>;
  close(): Promise<void>;
}

const PATIENCE = { timeout: 180_000 };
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

function editing(name: string, folder: string, server: ReturnType<typeof start>, page: Page) {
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
      write(folder, panel(0, `Edit ${edits}.`));
      return { pid: server.child.pid, done };
    },
    async check() {
      if ((await page.inputValue(FIELD)) != "route") throw Error(`${name} lost the page's state`);
    },
  };
  return contender;
}

export async function hotUpdate(bench: Bench): Promise<Result> {
  const components = bench.scaled(200);
  const folders = [
    await reactApp(bench, "packager", components),
    await reactApp(bench, "vite", components),
  ] as const;
  write(folders[0], { "pom.xml": packagerPom() });
  const serve = maven(bench, "packager:serve", "-Dpackager.port=0").filter((word) => word != "-o");
  const ours = start(folders[0], serve);
  const vite = start(folders[1], ["node", "node_modules/vite/bin/vite.js", "--host", "127.0.0.1"], {
    env: { NO_COLOR: "1" },
  });
  const { chromium } = createRequire(bench.peer("package.json"))("playwright-core") as {
    chromium: { launch(options: object): Promise<Browser> };
  };
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: [LOOPBACK_ONLY],
  });
  try {
    const timings = await race(bench, {
      ours: editing("Packager", folders[0], ours, await browser.newPage()),
      peer: editing("Vite", folders[1], vite, await browser.newPage()),
    });
    const value = timings.ours.median / timings.peer.median;
    return {
      title: `from a save to the changed DOM, among ${count(components)} React components`,
      timings,
      ratios: [{ name: "Packager / Vite", value, target: 1 }],
    };
  } finally {
    await browser.close();
    [ours, vite].forEach(({ child }) => child.kill());
    await Promise.allSettled([ours.done, vite.done]);
  }
}
