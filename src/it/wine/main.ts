import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { app, jar, node, nodeModules, nodeServe, serve, standard, types } from "./cases";
import { Machines } from "./machines";

const CASES: Record<string, (machines: Machines) => Promise<void>> = {
  app,
  types,
  standard,
  jar,
  serve,
  "node-modules": nodeModules,
  node,
  "node-serve": nodeServe,
};

function seconds(since: number): string {
  return `${Math.round((Date.now() - since) / 1000)} s`;
}

async function main(names: string[]): Promise<boolean> {
  const unknown = names.find((name) => !Object.hasOwn(CASES, name));
  if (unknown) throw Error(`There is no case ${unknown}, only ${Object.keys(CASES).join(", ")}.`);
  const began = Date.now();
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "packager-wine-")));
  console.log(`The projects, logs and screenshots are in ${scratch}`);
  const machines = new Machines(scratch);
  process.on("exit", () => machines.close());
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(130));
  await machines.start();
  let passed = 0;
  for (const name of names) {
    const start = Date.now();
    try {
      await CASES[name]!(machines);
      console.log(`ok      ${name} (${seconds(start)})`);
      passed++;
    } catch (error) {
      console.log(`FAILED  ${name} (${seconds(start)})\n${(error as Error).stack}\n`);
    }
  }
  console.log(`${passed} of ${names.length} cases passed in ${seconds(began)}`);
  return passed == names.length;
}

const named = [...new Set(process.argv.slice(2))];
const isWell = await main(named.length ? named : Object.keys(CASES)).catch((error: Error) => {
  console.error(`error: ${error.message}`);
});
process.exit(isWell ? 0 : 1);
