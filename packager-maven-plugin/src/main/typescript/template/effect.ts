import { reportRead, type Source, untracked, watch } from "./tracking";

/**
 * Code that runs again when an observable that it read changes. It owns the effects that it made,
 * and stops them when it runs again, so that content which has left the page can be collected.
 */
export interface Effect {
  owner?: Effect;
  owned: Set<Effect>;
  stop(): void;
  resume(): void;
}

let current: Effect | undefined;

export function effect(action: () => void): Effect {
  /** While stopped: each source with its last value. */
  let seen: [Source, unknown][] | undefined;
  const watcher = watch(() => seen || run());
  const stillOwned = (effects: Set<Effect>) => [...effects].filter(({ owner }) => owner == self);

  const run = () => {
    const [outer, before] = [current, self.owned];
    current = self;
    self.owned = new Set();
    try {
      watcher.track(action);
    } finally {
      current = outer;
      for (const child of stillOwned(before)) if (!self.owned.has(child)) child.stop();
    }
  };

  const self: Effect = {
    owned: new Set(),
    stop() {
      seen ??= untracked(() => watcher.release().map((source) => [source, source()]));
      for (const child of stillOwned(self.owned)) child.stop();
    },
    resume() {
      const last = seen;
      if (!last) return;
      seen = undefined;
      // An array changes in place, so it may have changed though it is the same.
      if (untracked(() => last.some(([source, was]) => source() !== was || Array.isArray(was)))) {
        run();
      } else {
        watcher.track(() => last.forEach(([source]) => reportRead(source)));
        for (const child of stillOwned(self.owned)) child.resume();
      }
    },
  };
  adopt(self);
  run();
  return self;
}

/** Makes the running effect the owner of another, which resumes if it was stopped. */
export function adopt(child: Effect) {
  child.owner = current;
  current?.owned.add(child);
  child.resume();
}
