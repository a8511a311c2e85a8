import { execFileSync, spawn } from "node:child_process";

export interface RunOptions {
  env?: Record<string, string>;
  input?: Buffer;
}

/** Starts a command. `output` is its standard output so far; `done` rejects if it fails. */
export function start(cwd: string, [program, ...args]: string[], options: RunOptions = {}) {
  const child = spawn(program!, args, { cwd, env: { ...process.env, ...options.env } });
  let output = "";
  let errors = "";
  child.stdout.setEncoding("utf8").on("data", (text: string) => (output += text));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (errors += text));
  // A command that ends without reading its input is reported by its status.
  child.stdin.on("error", () => {}).end(options.input);
  const done = new Promise<string>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => {
      const log = (output + errors).slice(-3000);
      if (status == 0) resolve(output);
      else reject(Error(`${program} ${args.join(" ")} failed in ${cwd}:\n${log}`));
    });
  });
  return { child, done, output: () => output };
}

/** Runs a command to its end, and gives its standard output. */
export function run(cwd: string, command: string[], options?: RunOptions): Promise<string> {
  return start(cwd, command, options).done;
}

/** The resident bytes of a process and all its descendants. */
function treeMemory(root: number): number {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number) as [number, number, number]);
  const total = (id: number): number =>
    rows.reduce(
      (sum, [pid, parent, kb]) => sum + (pid == id ? kb * 1024 : parent == id ? total(pid) : 0),
      0,
    );
  return total(root);
}

/** Samples the memory of a process tree while `work` goes on. Sampling slows it down. */
export async function peakMemory(pid: number | undefined, work: Promise<unknown>): Promise<number> {
  let peak = 0;
  const sample = () => (peak = Math.max(peak, pid ? treeMemory(pid) : 0));
  const timer = setInterval(sample, 20);
  sample();
  await work.finally(() => clearInterval(timer));
  return peak;
}
