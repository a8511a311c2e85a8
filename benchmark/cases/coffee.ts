import type { Bench } from "../bench";
import { write } from "../files";
import { race, type Contender } from "../measure";
import { run } from "../process";
import { count, type Result } from "../report";
import { BUNDLE_PAGE, SOURCES, esbuildCommand, floor, packager, project } from "../tools";
import { coffeeScriptApp, type Workload } from "../workload";

function node(bench: Bench, app: Workload): Contender {
  const folder = bench.folder("coffee");
  write(folder, BUNDLE_PAGE);
  const build = ["node", bench.peer("compile-coffee.mjs"), SOURCES, "target/modules"];
  const compiler = project(bench, app, {
    name: "Node running CoffeeScript",
    folder,
    site: ".",
    build,
  });
  return {
    ...compiler,
    async check() {
      await run(folder, esbuildCommand(bench, "target/modules/main.js"));
      await compiler.check();
    },
  };
}

export async function coffeeScript(bench: Bench): Promise<Result> {
  const modules = bench.scaled(100);
  const app = coffeeScriptApp(modules);
  const timings = await race(bench, {
    ours: packager(bench, app),
    peer: node(bench, app),
    floor: floor(bench),
  });
  const value = (timings.ours.median - timings.floor.median) / timings.peer.median;
  return {
    title: `a clean build of ${count(modules * 100)} lines of CoffeeScript`,
    timings,
    ratios: [{ name: "Packager above the floor / Node", value, target: 1.3 }],
  };
}
