// Where Jest's functions differ from Vitest's.

type Declare = ((...parts: unknown[]) => unknown) & Record<string, unknown>;
type Body = (...parts: unknown[]) => unknown;

/** A body that takes one more argument than its row has ends when it calls that. What any body gives is only awaited. */
function asJest(part: unknown, hasRow: boolean) {
  if (typeof part != "function") return part;
  const body = part as Body;
  const run = async (...row: unknown[]) => {
    if (body.length <= row.length) await body(...row);
    else
      await new Promise<void>((resolve, reject) => {
        const done = (error?: unknown) => (error ? reject(error) : resolve());
        Promise.resolve(body(...row, Object.assign(done, { fail: reject }))).catch(reject);
      });
  };
  // The runner reads a function's parameters as the names of fixtures.
  return hasRow ? run : () => run();
}

/** `test` or a hook, with `done`. */
export function withDone(declare: unknown, hasRow = false): Declare {
  return new Proxy(declare as Declare, {
    apply: (target, self, parts: unknown[]) =>
      target.apply(
        self,
        parts.map((part) => asJest(part, hasRow)),
      ),
    get(target, name) {
      if (name == "failing") return withDone(target.fails);
      const value: unknown = Reflect.get(target, name);
      if (name == "each")
        return (...table: unknown[]) => withDone((value as Declare).apply(target, table), true);
      return /^(only|skip|concurrent)$/.test(String(name))
        ? withDone(value)
        : typeof value == "function"
          ? value.bind(target)
          : value;
    },
  });
}
