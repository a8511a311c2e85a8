// Timers for the embedded engine, which has only the language. The plugin turns the event loop.
interface Timer {
  due: number;
  /** Set for an interval. */
  period?: number;
  run(): void;
}

const { now } = Date;
const started = now();
const timers = new Map<unknown, Timer>();
let lastId = 0;

const schedule =
  (repeats: boolean) =>
  (callback: (...values: unknown[]) => void, delay?: unknown, ...values: unknown[]) => {
    const millis = Math.max(Number(delay) || 0, repeats ? 1 : 0);
    const run = () => callback(...values);
    timers.set(++lastId, { due: now() + millis, period: repeats ? millis : undefined, run });
    return lastId;
  };
const cancel = (id: unknown) => void timers.delete(id);

Object.assign(globalThis, {
  setTimeout: schedule(false),
  setInterval: schedule(true),
  clearTimeout: cancel,
  clearInterval: cancel,
  queueMicrotask: (run: () => void) => void Promise.resolve().then(run),
  performance: { now: () => now() - started, timeOrigin: started },
});

/** Runs the first timer if it is due. Returns the milliseconds to wait before asking again. */
export function runNextTimer(onError: (thrown: unknown) => void) {
  let first: [unknown, Timer] | undefined;
  for (const entry of timers) if (!first || entry[1].due < first[1].due) first = entry;
  if (!first) return 1000;

  const [id, timer] = first;
  const wait = timer.due - now();
  if (wait > 0) return Math.ceil(Math.min(wait, 1000));
  if (timer.period) timer.due = now() + timer.period;
  else timers.delete(id);
  try {
    timer.run();
  } catch (error) {
    onError(error);
  }
  return 0;
}
