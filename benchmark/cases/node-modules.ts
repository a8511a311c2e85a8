// Filling node_modules for an editor, against Maven running npm ci.

import { copy, NPM_CI, packagerApp } from "../app";
import type { Bench } from "../bench";
import { remove } from "../files";
import { command, race, type Contender } from "../measure";
import { run } from "../process";
import { reactApp } from "../react-app";
import type { Result } from "../report";
import { execPom, maven } from "../tools";

function filling(name: string, folder: string, args: string[]): Contender {
  return {
    name,
    prepare: () => remove(folder, "node_modules"),
    attempt: command(folder, args),
    check: () => run(folder, ["npm", "ls"]),
  };
}

export async function nodeModules(bench: Bench): Promise<Result> {
  const app = reactApp(bench);
  const ours = packagerApp(bench, app, { hasFolder: true });
  const theirs = copy(bench, app, "npm", execPom(`npm ${NPM_CI}`));
  const timings = await race(bench, {
    ours: {
      ...filling("Packager", ours.folder, maven(bench, "packager:node-modules")),
      setUp: ours.setUp,
    },
    peer: {
      ...filling("Maven running npm ci", theirs, ["mvn", "-B", "-o", "package"]),
      setUp: () => run(theirs, ["mvn", "-B", "package"]),
    },
  });
  const value = timings.ours.median / timings.peer.median;
  return {
    title: `node_modules for ${app.title}, with warm download caches`,
    timings,
    ratios: [{ name: "Packager / npm ci", value, target: 1 }],
  };
}
