export type Factory = (...values: unknown[]) => unknown;

export const fail = (message: string): never => {
  throw Error(message);
};

/** A module may be called "constructor". */
export const own = <T>(table: Record<string, T> | undefined, key: string) =>
  Object.hasOwn(table ?? {}, key) ? table![key] : undefined;

/** Waits for `work` on all items, in parallel. */
export const all = <T, R>(items: readonly T[], work: (item: T) => R) =>
  Promise.all(items.map(work));

/** Runs code in the global scope, under a name that debuggers and stack traces show. */
export const evaluate = (code: string, url: string) =>
  (0, eval)(code + "\n//# sourceURL=" + url) as Factory;
