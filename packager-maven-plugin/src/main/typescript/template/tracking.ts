// Finds which observables a function reads. Published packages bring their own observables, which
// report each read through one global; speaking its protocol lets theirs and ours follow each other.

export interface Source {
  (): unknown;
  observe(listener: () => void): void;
  stopObserving?(listener: () => void): void;
}

interface Reader {
  add?(source: Source): void;
  push?(source: Source): void;
}

/**
 * To the 0.1 observables the global is a listener to subscribe. To later ones it is a stack whose
 * top collects the reads, with `push` until 0.3.1 and with `add` after. Ours is both.
 */
type Channel = (() => void) & Reader[];

const shared = globalThis as { OBSERVABLE_ROOT_HACK?: Channel };
let depth = 0;
let resting: Channel | undefined;

export const isObservable = (value: unknown): value is Source =>
  typeof (value as Source | undefined)?.observe == "function";

export function reportRead(source: Source) {
  const channel = shared.OBSERVABLE_ROOT_HACK;
  if (channel?.pop) {
    const reader = channel[channel.length - 1];
    (reader?.add ?? reader?.push)?.call(reader, source);
  } else if (channel) {
    source.observe(channel);
  }
}

function reading<T>(action: () => T, listener: () => void, reader?: Reader) {
  const { push, pop } = Array.prototype;
  const channel = Object.defineProperty(listener, "length", { value: 1, writable: true });
  const outer = shared.OBSERVABLE_ROOT_HACK;
  if (!depth++) resting = outer;
  shared.OBSERVABLE_ROOT_HACK = Object.assign(channel as Channel, { 0: reader, push, pop });
  try {
    return action();
  } finally {
    // A library that was loaded meanwhile has put there what it needs to find.
    if (shared.OBSERVABLE_ROOT_HACK != channel) resting = shared.OBSERVABLE_ROOT_HACK;
    shared.OBSERVABLE_ROOT_HACK = --depth ? outer : resting;
  }
}

export const untracked = <T>(action: () => T) => reading(action, () => {});

/** Calls `onChange` when an observable changes that the last tracked function read. */
export function watch(onChange: () => void) {
  let sources = new Set<Source>();
  let running = false;
  /** Names the last run, until it is released. */
  let last: unknown;
  const listener = () => running || (last && onChange());
  const forget = (source: Source) => source.stopObserving?.(listener);
  return {
    track<T>(action: () => T) {
      const unread = sources;
      const run = (last = sources = new Set<Source>());
      // Subscribing at the read, and keeping the place in line, puts a condition ahead of what it
      // guards: the guarded code is stopped before it can see a value that it cannot handle.
      const add = (source: Source) => {
        if (!run.has(source) && !unread.delete(source)) source.observe(listener);
        run.add(source);
      };
      running = true;
      try {
        return reading(action, () => run == last && listener(), { add, push: add });
      } finally {
        running = false;
        unread.forEach(forget);
      }
    },
    /** Stops watching, and returns what was watched. */
    release() {
      const released = [...sources];
      last = undefined;
      sources.clear();
      released.forEach(forget);
      return released;
    },
  };
}
