import type { Bench } from "./bench";
import { peakMemory, start, type RunOptions } from "./process";

/** One tool doing one job. Only `attempt` is timed. */
export interface Contender {
  name: string;
  /** Runs once: downloads the tools, and leaves what an incremental build starts from. */
  setUp?(): Promise<unknown>;
  prepare?(): unknown;
  attempt(): { pid?: number; done: Promise<unknown> };
  /** Throws unless the attempt's output is right. */
  check?(): unknown;
}

export interface Timing {
  name: string;
  /** In seconds, in ascending order. */
  times: number[];
  median: number;
  peakBytes: number;
}

/** An attempt that is one whole process. */
export function command(cwd: string, args: string[], options?: RunOptions): Contender["attempt"] {
  return () => {
    const { child, done } = start(cwd, args, options);
    return { pid: child.pid, done };
  };
}

/** For a difference that is no larger than the noise: 21 in place of 5. */
export const manyRuns = (bench: Bench) => 4 * bench.options.runs + 1;

function median(sorted: number[]): number {
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)]! + sorted[Math.ceil(middle)]!) / 2;
}

/**
 * Runs the contenders in turn, round after round, so that a slow minute costs them all alike. The
 * first round is not timed: it warms the disk cache and samples memory.
 */
export async function race<Key extends string>(
  bench: Bench,
  contenders: Record<Key, Contender>,
  runs = bench.options.runs,
): Promise<Record<Key, Timing>> {
  const entries = Object.entries<Contender>(contenders).map(([key, contender]) => ({
    key,
    contender,
    times: [] as number[],
    peakBytes: 0,
  }));
  for (const { contender } of entries) await contender.setUp?.();
  for (let round = 0; round <= runs; round++) {
    for (const entry of entries) {
      await entry.contender.prepare?.();
      const began = performance.now();
      const { pid, done } = entry.contender.attempt();
      if (round == 0) {
        entry.peakBytes = await peakMemory(pid, done);
      } else {
        await done;
        entry.times.push((performance.now() - began) / 1000);
      }
      await entry.contender.check?.();
    }
  }
  return Object.fromEntries(
    entries.map(({ key, contender: { name }, times, peakBytes }) => {
      times.sort((a, b) => a - b);
      return [key, { name, times, median: median(times), peakBytes }];
    }),
  ) as Record<Key, Timing>;
}
