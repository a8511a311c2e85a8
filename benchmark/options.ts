import path from "node:path";
import { parseArgs } from "node:util";

export interface Options {
  cases: string[];
  runs: number;
  /** Multiplies the size of every input. */
  scale: number;
  /** Another app, for the first three cases. */
  app?: string;
  keep: boolean;
  help: boolean;
}

export function usage(cases: string[]): string {
  return `usage: bin/benchmark [options] [case...]

Runs Packager and its peers in turn, checks each output, and prints Markdown tables.

cases (all by default): ${cases.join(" ")}

  --runs N      timed runs of each tool (5); 4N + 1 where nothing has changed
  --scale X     multiplies the size of every input (1); the targets are set for 1
  --app FOLDER  measures that Vite app, with its package-lock.json, in the first three cases
  --keep        keeps the generated projects, for profiling
  --no-install  measures the Packager that is already installed

MAVEN_OPTS reaches every Maven. The exit status is 1 if a target is missed, and 2 if a build
fails or its output is wrong.`;
}

export function parseOptions(args: string[], cases: string[]): Options {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      runs: { type: "string", default: "5" },
      scale: { type: "string", default: "1" },
      app: { type: "string" },
      keep: { type: "boolean", default: false },
      help: { type: "boolean", default: false },
      "no-install": { type: "boolean" },
    },
  });
  const runs = Number(values.runs);
  const scale = Number(values.scale);
  const unknown = positionals.find((name) => !cases.includes(name));
  if (unknown) throw Error(`There is no case "${unknown}". Choose from: ${cases.join(" ")}`);
  if (!Number.isInteger(runs) || runs < 1) throw Error("--runs takes a whole number above 0");
  if (!Number.isFinite(scale) || scale <= 0) throw Error("--scale takes a number above 0");
  const { keep, help } = values;
  const app = values.app && path.resolve(values.app);
  const usual = app ? cases.slice(0, 3) : cases;
  return { cases: positionals.length ? positionals : usual, runs, scale, app, keep, help };
}
