// Runs a command, and ends all that it has started when it ends or when Maven does.
/// <reference types="node" />
import { spawn, spawnSync } from "child_process";

const { words, hasInput } = JSON.parse(process.env.PACKAGER_COMMAND!) as {
  words: [string, ...string[]];
  hasInput: boolean;
};
delete process.env.PACKAGER_COMMAND;

const isWindows = process.platform == "win32";
const child = spawn(words[0], words.slice(1), {
  stdio: [hasInput ? "pipe" : "ignore", "inherit", "inherit"],
  // A process group of its own, which one signal reaches.
  detached: !isWindows,
});

// It waits for the end of its input, so it acts even if this process is killed along with Maven.
const WATCHDOG = `read _; kill -s TERM -- -$0 || exit
for i in 1 2 3 4 5 6 7 8 9 10; do sleep 0.2; kill -s 0 -- -$0 || exit; done; kill -s KILL -- -$0`;
if (!isWindows && child.pid) {
  spawn("/bin/sh", ["-c", WATCHDOG, String(child.pid)], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
}

function stop() {
  if (isWindows) spawnSync("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
  process.exit(130);
}

child.on("error", (error) => {
  console.error(`cannot start ${words[0]}: ${error.message}`);
  process.exit(127);
});
child.on("exit", (status, signal) => {
  if (signal) console.error(`It was ended by ${signal}.`);
  process.exit(status ?? 1);
});
process.stdin.on("end", stop).on("error", stop).resume();
process.on("SIGINT", stop);
