import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Bench } from "../bench";
import { remove, write } from "../files";
import { command, race, type Contender } from "../measure";
import { checkSite } from "../page";
import { run } from "../process";
import { count, type Result } from "../report";
import { maven, packager } from "../tools";
import { noise, range, typeScriptApp, typeScriptEdit } from "../workload";

const FILES = 50;
const MODULES = 20;
const FILES_PER_REF = 10;
const BYTES_PER_FILE = 50_000;

const git = (folder: string, ...args: string[]) => run(folder, ["git", ...args]);

/** A bare repository that, like GitHub, serves partial clones. Its branch has 0.5 MB a ref. */
async function createRemote(bench: Bench, refs: number): Promise<string> {
  const remote = bench.folder("remote");
  await git(remote, "init", "--bare");
  await git(remote, "config", "uploadpack.allowFilter", "true");
  const commits = range(refs).flatMap((ref) => [
    Buffer.from(
      `commit refs/heads/gh-pages\ncommitter A <a@example.org> ${ref + 1} +0000\ndata 0\n`,
    ),
    ...range(FILES_PER_REF).flatMap((file) => [
      Buffer.from(`M 100644 inline v${ref}/${file}.bin\ndata ${BYTES_PER_FILE}\n`),
      noise(`${ref}/${file}`, BYTES_PER_FILE),
    ]),
  ]);
  await run(remote, ["git", "fast-import", "--quiet"], { input: Buffer.concat(commits) });
  return remote;
}

async function createClone(folder: string, remote: string): Promise<void> {
  await git(folder, "init", "--initial-branch=main");
  await git(folder, "config", "user.name", "Benchmark");
  await git(folder, "config", "user.email", "benchmark@example.org");
  await git(folder, "remote", "add", "origin", pathToFileURL(remote).href);
  await git(folder, "commit", "--allow-empty", "--no-gpg-sign", "--message=Start");
}

/** Both tools publish a site that is already built, in which every public file is new. */
export async function deploy(bench: Bench): Promise<Result> {
  const refs = bench.scaled(200);
  const remote = await createRemote(bench, refs);
  const base = (await git(remote, "rev-parse", "gh-pages")).trim();
  const app = typeScriptApp(MODULES);
  const project = packager(bench, app);
  await createClone(project.folder, remote);
  await project.setUp();
  const publicFiles = FILES - fs.readdirSync(project.site).length;
  const clones = bench.folder("gh-pages-cache");

  let edits = 0;
  async function prepare() {
    project.update(typeScriptEdit(MODULES, ++edits));
    for (const i of range(publicFiles)) {
      const text = noise(`${edits}/${i}`, 7500).toString("base64");
      write(path.join(project.folder, "src/main/public"), { [`${i}.txt`]: text });
    }
    await project.attempt().done;
    await git(remote, "update-ref", "refs/heads/gh-pages", base);
    remove(clones);
  }

  async function check() {
    const changes = (await git(remote, "diff", "--name-status", base, "gh-pages"))
      .trim()
      .split("\n");
    if (changes.length < FILES || !changes.every((change) => change.startsWith("A"))) {
      throw Error(`A deploy should only add its ${FILES} files:\n${changes.join("\n")}`);
    }
    const published = bench.folder("published");
    await git(
      remote,
      `--work-tree=${published}`,
      "restore",
      "--source=gh-pages",
      "--",
      ".",
      ":!v*",
    );
    await checkSite(bench, published, app.sum + edits);
  }

  const contender = (name: string, args: string[]): Contender => ({
    name,
    prepare,
    attempt: command(project.folder, args, { env: { CACHE_DIR: clones } }),
    check,
  });
  const ghPages = bench.peer("node_modules/gh-pages/bin/gh-pages.js");
  const timings = await race(bench, {
    ours: contender("Packager", maven(bench, "packager:deploy")),
    peer: contender("gh-pages", ["node", ghPages, "--add", "--dist", project.site]),
  });
  const megabytes = (refs * FILES_PER_REF * BYTES_PER_FILE) / 1e6;
  return {
    title: `${FILES} files onto a branch of ${count(refs)} refs and ${count(megabytes)} MB`,
    timings,
    ratios: [
      {
        name: "Packager / gh-pages",
        value: timings.ours.median / timings.peer.median,
        target: 0.75,
      },
    ],
  };
}
