import path from "node:path";
import type { Bench } from "../bench";
import { stamps } from "../files";
import { manyRuns, race, type Contender } from "../measure";
import { count, type Result } from "../report";
import { esbuild, floor, packager, vite, type Project } from "../tools";
import { typeScriptApp, typeScriptAppWithEnums, typeScriptEdit } from "../workload";

/** Packager's compile cache is in `target`, and so is empty for each of these builds. */
export async function cleanBuild(bench: Bench, modules: number): Promise<Result> {
  const app = typeScriptApp(modules);
  const timings = await race(bench, {
    plain: packager(bench, app),
    optimized: packager(bench, app, { optimize: true }),
    peer: vite(bench, app),
    esbuild: esbuild(bench, app),
    floor: floor(bench),
  });
  const { plain, optimized, peer } = timings;
  return {
    title: `a clean build of ${count(modules)} modules`,
    timings,
    ratios: [
      { name: "Packager / Vite", value: plain.median / peer.median, target: 1 },
      { name: "Packager, optimize / Vite", value: optimized.median / peer.median, target: 1.25 },
    ],
  };
}

export async function cleanBuildWithEnums(bench: Bench, nth: number): Promise<Result> {
  const modules = bench.scaled(1000);
  const app = typeScriptAppWithEnums(modules, nth);
  const timings = await race(bench, { plain: packager(bench, app), peer: vite(bench, app) });
  return {
    title: `a clean build of ${count(modules)} modules, ${100 / nth}% of which need esbuild`,
    timings,
    ratios: [{ name: "Packager / Vite", value: timings.plain.median / timings.peer.median }],
  };
}

/** The build with nothing changed, which must write no file. */
export function untouched(project: Pick<Project, "folder" | keyof Contender>): Contender {
  const target = path.join(project.folder, "target");
  let before: Set<string>;
  let isChecked = false;
  return {
    ...project,
    prepare: () => (before = new Set(stamps(target))),
    async check() {
      const written = stamps(target).filter((stamp) => !before.has(stamp));
      if (written.length) throw Error(`${project.name} rewrote:\n${written.join("\n")}`);
      // No file has changed since, so one look at the page is enough.
      if (!isChecked) await project.check();
      isChecked = true;
    },
  };
}

export async function nothingChanged(bench: Bench): Promise<Result> {
  const modules = bench.scaled(1000);
  const app = typeScriptApp(modules);
  const timings = await race(
    bench,
    {
      plain: untouched(packager(bench, app)),
      optimized: untouched(packager(bench, app, { optimize: true })),
      floor: floor(bench),
    },
    manyRuns(bench),
  );
  return {
    title: `${count(modules)} modules, with nothing changed and no file rewritten`,
    timings,
    ratios: [timings.plain, timings.optimized].map(({ name, median }) => ({
      name: `${name} / floor`,
      value: median / timings.floor.median,
      target: 1.3,
    })),
  };
}

export async function oneFileChanged(bench: Bench): Promise<Result> {
  const modules = bench.scaled(1000);
  const app = typeScriptApp(modules);
  let edits = 0;
  const edited = (project: Project): Contender => ({
    ...project,
    prepare: () => project.update(typeScriptEdit(modules, ++edits)),
  });
  const timings = await race(bench, {
    plain: edited(packager(bench, app)),
    optimized: edited(packager(bench, app, { optimize: true })),
    peer: edited(vite(bench, app)),
  });
  const { plain, optimized, peer } = timings;
  return {
    title: `one file changed among ${count(modules)} modules`,
    timings,
    ratios: [
      { name: "Packager / Vite", value: plain.median / peer.median, target: 0.9 },
      { name: "Packager, optimize / Vite", value: optimized.median / peer.median },
    ],
  };
}
