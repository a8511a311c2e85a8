// Vitest's and Jest's names for a clock of @sinonjs/fake-timers.
import FakeTimers, { type Clock, type Config } from "@sinonjs/fake-timers";

type Time = number | string | Date;

interface Options extends Config {
  doNotFake?: string[];
  advanceTimers?: boolean | number;
}

const { now } = Date;
const { setTimeout } = globalThis;
let clock: Clock | undefined;
let hasTimers = false;

function useRealTimers() {
  clock?.uninstall();
  clock = undefined;
  hasTimers = false;
}

function useFakeTimers(given?: Options | string) {
  const { doNotFake = [], advanceTimers, ...options } = typeof given == "object" ? given : {};
  const start = Date.now();
  useRealTimers();
  const toFake = Object.keys(FakeTimers.timers).filter(
    (name) => ![...doNotFake, "nextTick", "queueMicrotask"].includes(name),
  );
  clock = FakeTimers.install({
    now: start,
    toFake: toFake as Config["toFake"],
    loopLimit: 10_000,
    shouldClearNativeTimers: true,
    shouldAdvanceTime: !!advanceTimers,
    ignoreMissingTimers: true,
    ...options,
  });
  hasTimers = true;
}

function fake(): Clock {
  if (!hasTimers) throw Error("timers are not faked. Call useFakeTimers() first.");
  return clock!;
}

export const timers = {
  useFakeTimers,
  useRealTimers,
  isFakeTimers: () => hasTimers,
  advanceTimersByTime: (millis: number) => void fake().tick(millis),
  advanceTimersByTimeAsync: async (millis: number) => void (await fake().tickAsync(millis)),
  advanceTimersToNextTimer(steps = 1) {
    for (let step = 0; step < steps; step++) {
      fake().next();
      fake().tick(0);
    }
  },
  async advanceTimersToNextTimerAsync(steps = 1) {
    for (let step = 0; step < steps; step++) {
      await fake().nextAsync();
      fake().tick(0);
    }
  },
  advanceTimersToNextFrame: () => void fake().runToFrame(),
  runAllTimers: () => void fake().runAll(),
  runAllTimersAsync: async () => void (await fake().runAllAsync()),
  runOnlyPendingTimers: () => void fake().runToLast(),
  runOnlyPendingTimersAsync: async () => void (await fake().runToLastAsync()),
  runAllTicks: () => void fake().runMicrotasks(),
  getTimerCount: () => fake().countTimers(),
  clearAllTimers() {
    const time = clock?.now;
    clock?.reset();
    clock?.setSystemTime(time);
  },
  /** Without fake timers, it fakes only the date. */
  setSystemTime(time: Time = now()) {
    clock ??= FakeTimers.install({ toFake: ["Date"] });
    clock.setSystemTime(new Date(time).getTime());
  },
  getMockedSystemTime: () => (clock ? new Date(clock.now) : null),
  getRealSystemTime: now,
  now: () => Date.now(),
};

export const pause = (millis: number) => new Promise((resolve) => setTimeout(resolve, millis));

export type Patience = number | { timeout?: number; interval?: number };

/** Tries until the work no longer throws, and moves a fake clock along. */
export async function waitFor<T>(work: () => T, patience: Patience = {}): Promise<T> {
  const { timeout = 1000, interval = 50 } =
    typeof patience == "number" ? { timeout: patience } : patience;
  for (const end = now() + timeout; ; await pause(interval)) {
    try {
      if (hasTimers) clock!.tick(interval);
      return await work();
    } catch (error) {
      if (now() >= end) throw error;
    }
  }
}
