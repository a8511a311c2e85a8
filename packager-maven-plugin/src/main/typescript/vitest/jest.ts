// Where Jest's functions differ from Vitest's.

type Declare = ((...parts: unknown[]) => unknown) & Record<string, unknown>;
type Body = (done?: (error?: unknown) => void) => unknown;

/** A body that takes an argument ends when it calls that. What any body gives is only awaited. */
function asJest(part: unknown) {
  if (typeof part != "function") return part;
  const body = part as Body;
  return async () => {
    if (!body.length) await body();
    else
      await new Promise<void>((resolve, reject) => {
        const done = (error?: unknown) => (error ? reject(error) : resolve());
        Promise.resolve(body(Object.assign(done, { fail: reject }))).catch(reject);
      });
  };
}

/** `test` or a hook, with `done`. The rows of `each` are the arguments there, so it stays as it is. */
export function withDone(declare: unknown): Declare {
  return new Proxy(declare as Declare, {
    apply: (target, self, parts: unknown[]) => target.apply(self, parts.map(asJest)),
    get(target, name) {
      if (name == "failing") return withDone(target.fails);
      const value: unknown = Reflect.get(target, name);
      return /^(only|skip|concurrent)$/.test(String(name))
        ? withDone(value)
        : typeof value == "function"
          ? value.bind(target)
          : value;
    },
  });
}
