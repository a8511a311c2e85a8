import fs from "node:fs";
import { Bench } from "./bench";
import { cleanApp, editedApp, freshCheckout, largeApp, newImport, unchangedApp } from "./cases/app";
import { cleanBuild, cleanBuildWithEnums, oneFileChanged, nothingChanged } from "./cases/builds";
import { coffeeScript } from "./cases/coffee";
import { deploy } from "./cases/deploy";
import { firstRender, firstServedPage } from "./cases/first-page";
import { hotUpdate } from "./cases/hot";
import { nodeModules } from "./cases/node-modules";
import { largeDependency, manyModules } from "./cases/scale";
import { serve } from "./cases/serve";
import { scriptSize } from "./cases/size";
import { tailwindSheet } from "./cases/tailwind";
import { webpack } from "./cases/webpack";
import { parseOptions, usage } from "./options";
import { describeMachine, format, isMet, type Result } from "./report";

type Cases = Record<string, (bench: Bench) => Promise<Result>>;

/** Together they finish within 20 minutes on two slow cores. */
const USUAL: Cases = {
  app: cleanApp,
  "app-edit": editedApp,
  "app-unchanged": unchangedApp,
  "app-checkout": freshCheckout,
  "node-modules": nodeModules,
  hot: hotUpdate,
};

const ON_REQUEST: Cases = {
  "app-import": newImport,
  "app-large": largeApp,
  "app-serve": firstServedPage,
  "app-render": firstRender,
  webpack,
  tailwind3: (bench) => tailwindSheet(bench, 3),
  tailwind4: (bench) => tailwindSheet(bench, 4),
  clean: (bench) => cleanBuild(bench, bench.scaled(1000)),
  edit: oneFileChanged,
  serve,
  size: scriptSize,
  "clean-large": (bench) => cleanBuild(bench, bench.scaled(10_000)),
  "some-enums": (bench) => cleanBuildWithEnums(bench, 4),
  "all-enums": (bench) => cleanBuildWithEnums(bench, 1),
  unchanged: nothingChanged,
  coffee: coffeeScript,
  deploy,
  modules: manyModules,
  dependency: largeDependency,
};

const CASES = { ...USUAL, ...ON_REQUEST };
const NAMES = { usual: Object.keys(USUAL), onRequest: Object.keys(ON_REQUEST) };

async function main(): Promise<number> {
  const options = parseOptions(process.argv.slice(2), NAMES);
  if (options.help) {
    console.log(usage(NAMES));
    return 0;
  }
  const bench = await Bench.create(options);
  console.log(await describeMachine(bench));
  let failed = false;
  let missed = false;
  for (const name of options.cases) {
    console.error(`Running ${name}, after ${Math.round(process.uptime())} s`);
    try {
      const result = await CASES[name]!(bench);
      console.log(format(name, result));
      missed ||= !result.ratios.every(isMet);
    } catch (error) {
      console.log(`## ${name}: FAILED\n\n${error instanceof Error ? error.message : error}\n`);
      failed = true;
    }
  }
  if (failed || options.keep) console.error(`The projects are in ${bench.scratch}`);
  else fs.rmSync(bench.scratch, { recursive: true });
  return failed ? 2 : missed ? 1 : 0;
}

process.exitCode = await main().catch((error: Error) => {
  console.error(`error: ${error.message}`);
  return 2;
});
