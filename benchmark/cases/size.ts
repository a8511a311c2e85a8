import fs from "node:fs";
import { gzipSync } from "node:zlib";
import type { Bench } from "../bench";
import { checkSite } from "../page";
import { count, type Result } from "../report";
import { esbuild, packager, type Project } from "../tools";
import { typeScriptApp } from "../workload";

/** Counts all that the browser fetches to start the app, apart from the page itself. */
async function startUpBytes(bench: Bench, project: Project, sum: number): Promise<number> {
  await project.setUp();
  return (await checkSite(bench, project.site, sum))
    .filter((file) => !file.endsWith(".html"))
    .reduce((bytes, file) => bytes + gzipSync(fs.readFileSync(file)).length, 0);
}

export async function scriptSize(bench: Bench): Promise<Result> {
  const modules = bench.scaled(1000);
  const app = typeScriptApp(modules);
  const ours = await startUpBytes(bench, packager(bench, app, { optimize: true }), app.sum);
  const peer = await startUpBytes(bench, esbuild(bench, app), app.sum);
  const name = `Packager, optimize (${count(ours)} B) / esbuild alone (${count(peer)} B)`;
  return {
    title: `the gzipped scripts that start ${count(modules)} modules`,
    timings: {},
    ratios: [{ name, value: ours / peer, target: 1.05 }],
  };
}
