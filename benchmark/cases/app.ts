// The main cases: an app with libraries, against Maven running Vite.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { appIn, packagerApp, viteApp, type App, type AppBuild } from "../app";
import type { Bench } from "../bench";
import { manyRuns, race, type Contender } from "../measure";
import { reactApp } from "../react-app";
import { count, type Result } from "../report";
import { floor } from "../tools";
import { untouched } from "./builds";
import { growth, heap } from "./scale";

/** The app to measure, and the targets, which are for our own. */
function subject(bench: Bench) {
  const { app } = bench.options;
  return {
    app: app ? appIn(app) : reactApp(bench),
    target: (most: number) => (app ? undefined : most),
  };
}

function gzippedScripts(site: string): number {
  return fs
    .readdirSync(site, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".js") && name != "sw.js")
    .reduce((bytes, name) => bytes + gzipSync(fs.readFileSync(path.join(site, name))).length, 0);
}

export async function cleanApp(bench: Bench): Promise<Result> {
  const { app, target } = subject(bench);
  const [ours, peer] = [packagerApp(bench, app), viteApp(bench, app)];
  const timings = await race(bench, { ours, peer, floor: floor(bench) });
  const [ourBytes, peerBytes] = [gzippedScripts(ours.site), gzippedScripts(peer.site)];
  const packageBytes = fs.statSync(path.join(ours.folder, "target/app-1.0.0.json")).size;
  return {
    title: `a clean build of ${app.title}`,
    timings,
    ratios: [
      {
        name: "Packager / Vite",
        value: timings.ours.median / timings.peer.median,
        target: target(1),
      },
      {
        name: `all scripts, gzipped: Packager (${count(ourBytes)} B) / Vite (${count(peerBytes)} B)`,
        value: ourBytes / peerBytes,
        target: target(1.1),
      },
      {
        name: "peak memory of all processes: Packager / Vite",
        value: timings.ours.peakBytes / timings.peer.peakBytes,
        target: target(1.25),
      },
      { name: "the package, in MB", value: packageBytes / 1e6, target: target(1.5) },
    ],
  };
}

async function afterEdits(
  bench: Bench,
  app: App,
  edit: "edit" | "importMore",
  title: string,
): Promise<Result> {
  const edited = (build: AppBuild): Contender => ({ ...build, prepare: build[edit] });
  const timings = await race(bench, {
    ours: edited(packagerApp(bench, app)),
    peer: edited(viteApp(bench, app)),
  });
  const value = timings.ours.median / timings.peer.median;
  return {
    title: `${title} in ${app.title}`,
    timings,
    ratios: [{ name: "Packager / Vite", value, target: app.sum === undefined ? undefined : 1 }],
  };
}

export const editedApp = (bench: Bench) =>
  afterEdits(bench, subject(bench).app, "edit", "one file changed");

export const newImport = (bench: Bench) =>
  afterEdits(bench, reactApp(bench), "importMore", "one more imported name");

export async function unchangedApp(bench: Bench): Promise<Result> {
  const { app, target } = subject(bench);
  const timings = await race(
    bench,
    {
      ours: untouched(packagerApp(bench, app)),
      folder: untouched(packagerApp(bench, app, { hasFolder: true })),
      floor: floor(bench),
    },
    manyRuns(bench),
  );
  const value = timings.ours.median / timings.floor.median;
  return {
    title: `${app.title}, with nothing changed and no file rewritten`,
    timings,
    ratios: [
      { name: "Packager / floor", value, target: target(1.2) },
      {
        name: "the same, with its node_modules",
        value: timings.folder.median / timings.floor.median,
        target: target(1.3),
      },
    ],
  };
}

export async function freshCheckout(bench: Bench): Promise<Result> {
  const app = reactApp(bench);
  const timings = await race(bench, {
    ours: packagerApp(bench, app, { typeCheck: true }),
    peer: viteApp(bench, app, { isFresh: true }),
  });
  const value = timings.ours.median / timings.peer.median;
  return {
    title: `a fresh checkout of ${app.title}, with warm download caches and a type check`,
    timings,
    ratios: [{ name: "Packager / npm ci, tsc and Vite", value, target: 0.5 }],
  };
}

export async function largeApp(bench: Bench): Promise<Result> {
  const sized = (components: number): Contender => ({
    ...packagerApp(bench, reactApp(bench, components), { heap }),
    name: `Packager, ${count(components)} components`,
  });
  const timings = await race(bench, {
    small: sized(bench.scaled(200)),
    large: sized(bench.scaled(2000)),
    floor: floor(bench),
  });
  return {
    title: `clean builds of the app under -Xmx${heap}`,
    timings,
    ratios: [growth(timings.small, timings.large, timings.floor)],
  };
}
