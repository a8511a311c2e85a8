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

export interface CaseNames {
  usual: string[];
  onRequest: string[];
}

export function usage({ usual, onRequest }: CaseNames): string {
  return `usage: bin/benchmark [options] [case...]

Runs Packager and its peers in turn, checks each output, and prints Markdown tables.

default cases: ${usual.join(" ")}
on request: ${onRequest.join(" ")}

  --all         runs every case, which takes over an hour
  --runs N      timed runs of each tool (5); 4N + 1 where nothing has changed
  --scale X     multiplies the size of every input (1); the targets are set for 1
  --app FOLDER  measures that Vite app, with its package-lock.json, in the first three cases
  --keep        keeps the generated projects, for profiling
  --no-install  measures the Packager that is already installed

MAVEN_OPTS reaches every Maven. The exit status is 1 if a target is missed, and 2 if a build
fails or its output is wrong.`;
}

export function parseOptions(args: string[], { usual, onRequest }: CaseNames): Options {
  const cases = [...usual, ...onRequest];
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      runs: { type: "string", default: "5" },
      scale: { type: "string", default: "1" },
      app: { type: "string" },
      all: { type: "boolean", default: false },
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
  const implied = app ? usual.slice(0, 3) : values.all ? cases : usual;
  return { cases: positionals.length ? positionals : implied, runs, scale, app, keep, help };
}
