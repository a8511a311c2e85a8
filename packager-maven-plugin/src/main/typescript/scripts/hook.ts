// Loaded into each Node.js below a script, to reach a tool that is not the script's last step.
/// <reference types="node" />
import fs from "fs";
import path from "path";
import { isMainThread } from "worker_threads";

interface Hook {
  /** More arguments for commands such as `vite build`. */
  arguments?: Record<string, string[]>;
  /** Commands that are to do nothing. */
  skipped?: string[];
  /** A file whose text is to come from another. */
  read?: { file: string; from: string };
}

const hook = JSON.parse(process.env.PACKAGER_HOOK ?? "{}") as Hook;
const [, program = "", ...given] = process.argv;

/** pnpm, Yarn and Windows start a library's script itself, which may be named otherwise. */
function toolName(): string {
  const name = path.basename(program).replace(/\.[cm]?js$|-cli(\.js)?$/, "");
  const library = /.*node_modules[\\/](?:@([^\\/]+)[\\/])?([^\\/]+)[\\/]/.exec(program);
  return name == "cli" && library ? (library[1] ?? library[2]!) : name;
}

function isRunning(command: string): boolean {
  const [tool, ...words] = command.split(" ");
  return isMainThread && toolName() == tool && words.every((word) => given.includes(word));
}

/** Some tools refuse a flag that is given twice, and others make a list of its values. */
function keepLast(flag: string): void {
  const isFlag = (word: string) => word.replace(/(\.enabled)?(=.*)?$/s, "") == flag;
  while (process.argv.filter(isFlag).length > 1) {
    const at = process.argv.findIndex(isFlag);
    process.argv.splice(at, process.argv[at] == flag && flag != "--coverage" ? 2 : 1);
  }
}

const skipped = hook.skipped?.find(isRunning);
if (skipped) {
  console.log(`Not running ${skipped}`);
  process.exit(0);
}

for (const [command, more] of Object.entries(hook.arguments ?? {})) {
  if (isRunning(command)) {
    process.argv.push(...more);
    ["--mode", "--port", "--base", "--base-href", "--coverage"].forEach(keepLast);
    // A tool may start itself again with these arguments.
    process.env.PACKAGER_HOOK = JSON.stringify({ skipped: hook.skipped });
  }
}

if (hook.read) {
  const { file, from } = hook.read;
  const names = [file, fs.realpathSync(file)];
  const readFile = fs.readFile as (...args: unknown[]) => void;
  Object.assign(fs, {
    readFile: (name: string, ...rest: unknown[]) =>
      readFile(names.includes(name) ? from : name, ...rest),
  });
}
