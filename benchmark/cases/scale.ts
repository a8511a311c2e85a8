import type { Bench } from "../bench";
import { remove, write } from "../files";
import { race, type Contender, type Timing } from "../measure";
import { count, type Ratio, type Result } from "../report";
import { floor, packager } from "../tools";
import { publishedPackage, typeScriptApp } from "../workload";

export const heap = "512m";

export function growth(small: Timing, large: Timing, base: Timing): Ratio {
  const value = (large.median - base.median) / Math.max(0, small.median - base.median);
  return { name: "ten times the input / the input, above the floor", value, target: 11 };
}

export async function manyModules(bench: Bench): Promise<Result> {
  const app = (modules: number): Contender => ({
    ...packager(bench, typeScriptApp(modules), { heap }),
    name: `Packager, ${count(modules)} modules`,
  });
  const modules = bench.scaled(1000);
  const timings = await race(bench, {
    small: app(modules),
    large: app(modules * 10),
    floor: floor(bench),
  });
  return {
    title: `clean builds under -Xmx${heap}`,
    timings,
    ratios: [growth(timings.small, timings.large, timings.floor)],
  };
}

function dependent(bench: Bench, bytes: number): Contender {
  const { json, sum } = publishedPackage(bytes);
  const files = {
    "main.ts": 'import { total } from "large";\ndocument.body.append(`sum=${total}`);\n',
  };
  const configuration = "<packages><large>file:large.json</large></packages>";
  const project = packager(bench, { files, sum }, { heap, configuration });
  write(project.folder, { "large.json": json });
  return {
    ...project,
    name: `Packager, ${(json.length / 1e6).toFixed(1)} MB`,
    prepare() {
      project.prepare();
      remove(bench.cache, "packages");
      remove(bench.cache, "checked");
    },
  };
}

export async function largeDependency(bench: Bench): Promise<Result> {
  const bytes = bench.scaled(5e6);
  const timings = await race(bench, {
    small: dependent(bench, bytes),
    large: dependent(bench, bytes * 10),
    floor: floor(bench),
  });
  return {
    title: `clean builds with one large dependency, under -Xmx${heap}`,
    timings,
    ratios: [growth(timings.small, timings.large, timings.floor)],
  };
}
