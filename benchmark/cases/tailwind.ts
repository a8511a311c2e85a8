// One style sheet for a server's templates, under Packager and under Tailwind's own command line.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { forget, NPM_CI } from "../app";
import { Bench } from "../bench";
import { remove, write } from "../files";
import { command, type Contender, manyRuns, race } from "../measure";
import { run } from "../process";
import { withRegistry } from "../registry";
import type { Result } from "../report";
import { execPom, maven, packagerPom } from "../tools";

const TEMPLATES = "src/main/resources/templates";
const PATIENCE = 120_000;
const COLORS = ["slate", "red", "amber", "green", "sky", "indigo", "rose"];

const VERSIONS = {
  3: {
    program: "node_modules/tailwindcss/lib/cli.js",
    files: {
      "site.css": "@tailwind base;\n@tailwind components;\n@tailwind utilities;\n",
      "tailwind.config.js": `module.exports = { content: ["./${TEMPLATES}/**/*.html"] };\n`,
    },
  },
  4: {
    program: "node_modules/@tailwindcss/cli/dist/index.mjs",
    files: { "site.css": '@import "tailwindcss";\n' },
  },
};

/** A copy of the project, the sheet that it is to give, and the commands that write that. */
interface Setup {
  name: string;
  folder: string;
  sheet: string;
  build: string[];
  watch: string[];
}

function template(number: number): string {
  const rows = Array.from({ length: 40 }, (_, row) => {
    const seed = number * 7 + row;
    const color = `${COLORS[seed % COLORS.length]}-${100 * (1 + (seed % 9))}`;
    const classes = `flex gap-${seed % 5} px-${seed % 11} md:mt-${seed % 12} text-${color} hover:bg-${color}`;
    return `<div class="${classes}" th:text="\${order.line${row}}">Line ${row} of the order</div>`;
  });
  return rows.join("\n") + "\n";
}

async function project(bench: Bench, version: 3 | 4, name: string, pom: string): Promise<string> {
  const folder = bench.folder(name);
  fs.cpSync(path.join(Bench.source, `tailwind${version}`), folder, { recursive: true });
  write(folder, { ...VERSIONS[version].files, "pom.xml": pom, ".gitignore": "target\n" });
  for (let i = 0; i < bench.scaled(60); i++)
    write(folder, { [`${TEMPLATES}/page${i}.html`]: template(i) });
  // npm alone talks to a real registry.
  await run(folder, ["npm", ...NPM_CI.split(" ")]);
  return folder;
}

async function packager(bench: Bench, version: 3 | 4): Promise<Setup> {
  const pom = packagerPom('<entries><entry name="site">site.css</entry></entries>');
  const folder = await project(bench, version, "packager", pom);
  remove(folder, "node_modules");
  const build = maven(bench, "package");
  await withRegistry(folder, (url) =>
    run(folder, [...build.filter((word) => word != "-o"), `-Dpackager.npmRegistry=${url}`]),
  );
  const sheet = "target/packager/site/site.css";
  return { name: "Packager", folder, sheet, build, watch: maven(bench, "packager:watch") };
}

async function tailwind(bench: Bench, version: 3 | 4): Promise<Setup> {
  const sheet = "target/site.css";
  const line = `node ${VERSIONS[version].program} -i site.css -o ${sheet} --minify`;
  const folder = await project(bench, version, "tailwind", execPom(line));
  await run(folder, ["mvn", "-B", "package"]);
  const watch = [...line.split(" "), "--watch"];
  return { name: "Tailwind's CLI", folder, sheet, build: ["mvn", "-B", "-o", "package"], watch };
}

function has({ folder, sheet }: Setup, text: string): boolean {
  const file = path.join(folder, sheet);
  return fs.existsSync(file) && fs.readFileSync(file, "utf8").includes(text);
}

function clean(bench: Bench, setup: Setup): Contender {
  return {
    name: `${setup.name}, a clean build under Maven`,
    prepare: () => forget(bench, setup.folder),
    attempt: command(setup.folder, setup.build),
    check() {
      if (!has(setup, ".text-slate-100")) throw Error(`${setup.name} has not found the classes`);
    },
  };
}

async function until(setup: Setup, text: string): Promise<void> {
  for (const end = Date.now() + PATIENCE; !has(setup, text); await sleep(2))
    if (Date.now() > end) throw Error(`${setup.name} has not written ${text}`);
}

/** It runs until the signal. Tailwind's would end with its input, so that stays open. */
function watching(setup: Setup, signal: AbortSignal): Contender {
  let pid: number | undefined;
  let saves = 1000;
  return {
    name: `${setup.name}, from a new class to the disk`,
    async setUp() {
      remove(setup.folder, "target");
      const [program, ...args] = setup.watch;
      const stdio = ["pipe", "ignore", "ignore"] as const;
      const child = spawn(program!, args, { cwd: setup.folder, signal, stdio: [...stdio] });
      pid = child.on("error", () => {}).pid;
      await until(setup, ".text-slate-100");
    },
    prepare: () => sleep(1000),
    attempt() {
      const added = `<p class="z-[${++saves}]">\n`;
      fs.appendFileSync(path.join(setup.folder, TEMPLATES, "page0.html"), added);
      return { pid, done: until(setup, `z-index:${saves}`) };
    },
  };
}

export async function tailwindSheet(bench: Bench, version: 3 | 4): Promise<Result> {
  const [ours, peer] = [await packager(bench, version), await tailwind(bench, version)];
  const builds = await race(bench, { ours: clean(bench, ours), peer: clean(bench, peer) });
  const stop = new AbortController();
  const saves = await race(
    bench,
    { ourSave: watching(ours, stop.signal), peerSave: watching(peer, stop.signal) },
    manyRuns(bench),
  ).finally(() => stop.abort());
  return {
    title: `Tailwind ${version} and ${bench.scaled(60)} templates`,
    timings: { ...builds, ...saves },
    ratios: [
      { name: "clean", value: builds.ours.median / builds.peer.median, target: 1 },
      { name: "a new class", value: saves.ourSave.median / saves.peerSave.median, target: 2 },
    ],
  };
}
