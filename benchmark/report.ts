import os from "node:os";
import type { Bench } from "./bench";
import type { Timing } from "./measure";
import { run } from "./process";

export interface Ratio {
  name: string;
  value: number;
  /** The most that it may be. A ratio without one is shown for comparison. */
  target?: number;
}

export interface Result {
  title: string;
  timings: Record<string, Timing>;
  ratios: Ratio[];
}

/** A difference of two noisy times can be negative, and then proves nothing. */
export function isMet({ value, target }: Ratio): boolean {
  return target === undefined || (value > 0 && value <= target);
}

export function count(number: number): string {
  return number.toLocaleString("en-US");
}

function table(header: string[], rows: string[][]): string {
  const lines = [header, header.map(() => "---"), ...rows];
  return rows.length ? lines.map((cells) => `| ${cells.join(" | ")} |\n`).join("") + "\n" : "";
}

export function format(name: string, { title, timings, ratios }: Result): string {
  const seconds = (time: number) => time.toFixed(time < 0.5 ? 3 : 2);
  const timingRows = Object.values(timings).map(({ name, times, median, peakBytes }) => [
    name,
    `${seconds(median)} s`,
    `${seconds(times[0]!)}–${seconds(times.at(-1)!)} s`,
    peakBytes ? `${count(Math.round(peakBytes / 1e6))} MB` : "too brief to sample",
  ]);
  const ratioRows = ratios.map((ratio) => [
    ratio.name,
    ratio.value.toFixed(2),
    ratio.target === undefined ? "none" : `${ratio.target}: ${isMet(ratio) ? "met" : "MISSED"}`,
  ]);
  return (
    `## ${name}: ${title}\n\n` +
    table(["tool", "median", "range", "peak memory"], timingRows) +
    table(["ratio", "measured", "target"], ratioRows).slice(0, -1)
  );
}

export async function describeMachine({ scratch, options }: Bench): Promise<string> {
  const maven = await run(scratch, ["mvn", "-B", "--version"]);
  const facts = [
    `${os.availableParallelism()} cores (${os.cpus()[0]?.model})`,
    `${Math.round(os.totalmem() / 1e9)} GB`,
    `${os.type()} ${os.arch()}`,
    `Maven ${/Apache Maven ([\w.-]+)/.exec(maven)?.[1]}`,
    `Java ${/Java version: ([^,]+)/.exec(maven)?.[1]}`,
    `Node ${process.versions.node}`,
  ];
  return `${facts.join(", ")}.\nTimed runs: ${options.runs}. Scale: ${options.scale}. Load at the start: ${os.loadavg()[0]?.toFixed(2)}.\n`;
}
