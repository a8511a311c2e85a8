import { isObservable, reportRead, type Source, untracked, watch } from "./tracking";

type Listener = (value: unknown) => void;
type Methods = Record<string, (...parameters: unknown[]) => unknown>;

const READERS =
  "concat every filter find findIndex forEach includes indexOf join lastIndexOf map reduce reduceRight slice some";
const WRITERS = "pop push reverse shift sort splice unshift";

/** See observable-types.d.ts. */
export function Observable(value?: unknown, context?: unknown): Source {
  if (isObservable(value)) return value;

  const compute = typeof value == "function" ? value : undefined;
  const listeners: Listener[] = [];
  const notify = () => untracked(() => [...listeners].forEach((listener) => listener(value)));
  const recompute = () => {
    value = watcher.track(() => compute!.call(context));
    notify();
  };
  const watcher = watch(recompute);

  const access = (...next: unknown[]) => {
    if (compute || !next.length) {
      reportRead(self);
    } else if (!Object.is(value, next[0])) {
      value = next[0];
      notify();
    }
    return value;
  };
  const self: Source = Object.assign(access, {
    listeners,
    observe: (listener: Listener) => void listeners.push(listener),
    stopObserving: (listener: Listener) => remove(listeners, listener),
    releaseDependencies: watcher.release,
    toggle: () => access(!value),
    increment: (by = 1) => access(Number(value) + by),
    decrement: (by = 1) => access(Number(value) - by),
    toString: () => String(access()),
    toJSON: () => access(),
  });

  if (compute) recompute();
  if (Array.isArray(value)) {
    const items = () => access() as unknown[];
    const change = <T>(action: (array: unknown[]) => T) => {
      const result = action(value as unknown[]);
      notify();
      return result;
    };
    const methods = self as unknown as Methods;
    const invoke = (array: unknown, name: string, parameters: unknown[]) =>
      (array as Methods)[name]!(...parameters);
    for (const name of READERS.split(" ")) {
      methods[name] = (...parameters) => invoke(items(), name, parameters);
    }
    for (const name of WRITERS.split(" ")) {
      methods[name] = (...parameters) => change((array) => invoke(array, name, parameters));
    }
    Object.assign(self, {
      [Symbol.iterator]: () => items().values(),
      each(callback: (item: unknown, index: number) => void) {
        items().forEach((item, index) => callback.call(item, item, index));
        return self;
      },
      remove: (item: unknown) =>
        (value as unknown[]).includes(item) ? change((array) => remove(array, item)) : undefined,
      get: (index: number) => items()[index],
      first: () => items()[0],
      last: () => items().slice(-1)[0],
      size: () => items().length,
    });
    Object.defineProperty(self, "length", {
      get: () => items().length,
      set: (length: number) => change((array) => (array.length = length)),
    });
  }
  return self;
}

function remove<T>(array: T[], item: T) {
  const index = array.indexOf(item);
  return index < 0 ? undefined : array.splice(index, 1)[0];
}
