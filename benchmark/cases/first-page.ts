// How long a person waits for the app's first page.
import { packagerApp, viteApp, type App, type AppBuild } from "../app";
import type { Bench } from "../bench";
import { PATIENCE, withBrowser, type Page } from "../browser";
import { servePackager, serveVite, stop, type Server } from "../dev-server";
import { race, type Contender } from "../measure";
import { withSite } from "../page";
import { reactApp } from "../react-app";
import type { Result } from "../report";
import { waitForUrl } from "./serve";

/** Lighthouse's slow 4G: 1.6 Mbit/s down, 750 kbit/s up, and 150 ms for a round trip. */
const SLOW_4G = {
  offline: false,
  latency: 150,
  downloadThroughput: 200_000,
  uploadThroughput: 93_750,
};

async function show(page: Page, url: string, app: App): Promise<void> {
  await page.goto(url, { ...PATIENCE, waitUntil: "commit" });
  // Waiting for a selector would look only twice a second.
  await page.waitForFunction(`document.body?.dataset.result == "sum=${app.sum}"`, undefined, {
    ...PATIENCE,
    polling: 10,
  });
}

export async function firstServedPage(bench: Bench): Promise<Result> {
  const app = reactApp(bench);
  const [ours, peer] = [packagerApp(bench, app, { isServed: true }), viteApp(bench, app)];
  await ours.setUp();
  await peer.setUp();
  const timings = await withBrowser(bench, (browser) => {
    const serving = (name: string, serve: () => Server, clean?: () => unknown): Contender => {
      let page: Page;
      let server: Server;
      return {
        name,
        async prepare() {
          clean?.();
          page = await browser.newPage();
        },
        attempt() {
          server = serve();
          const done = waitForUrl(server).then((url) => show(page, url, app));
          done.catch(() => stop(server));
          return { pid: server.child.pid, done };
        },
        check: () => Promise.all([page.close(), stop(server)]),
      };
    };
    return race(bench, {
      cold: serving("Packager, first start", () => servePackager(bench, ours), ours.prepare),
      warm: serving("Packager, later start", () => servePackager(bench, ours)),
      coldPeer: serving("Vite alone, first start", () => serveVite(peer), peer.prepare),
      warmPeer: serving("Vite alone, later start", () => serveVite(peer)),
    });
  });
  return {
    title: `from starting the development server to the first page of ${app.title}`,
    timings,
    ratios: [
      {
        name: "Packager / Vite, first start",
        value: timings.cold.median / timings.coldPeer.median,
      },
      {
        name: "Packager / Vite, later start",
        value: timings.warm.median / timings.warmPeer.median,
      },
    ],
  };
}

export async function firstRender(bench: Bench): Promise<Result> {
  const app = reactApp(bench);
  const [ours, peer] = [packagerApp(bench, app), viteApp(bench, app)];
  const timings = await withBrowser(bench, (browser) => {
    const visiting = (name: string, build: AppBuild): Contender => {
      let page: Page;
      return {
        name,
        setUp: build.setUp,
        async prepare() {
          page = await browser.newPage();
          const session = await page.context().newCDPSession(page);
          await session.send("Network.enable");
          await session.send("Network.emulateNetworkConditions", SLOW_4G);
        },
        attempt: () => ({ done: withSite(build.site, (url) => show(page, url, app)) }),
        check: () => page.close(),
      };
    };
    return race(bench, {
      ours: visiting("Packager's page", ours),
      peer: visiting("Vite's page", peer),
    });
  });
  return {
    title: `the first render of ${app.title}, on slow 4G with an empty cache`,
    timings,
    ratios: [{ name: "Packager / Vite", value: timings.ours.median / timings.peer.median }],
  };
}
