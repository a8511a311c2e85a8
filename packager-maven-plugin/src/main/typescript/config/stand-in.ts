// Takes the place of a plugin, or of any other module that a config imports and we do not run.

/** Marks a text that was made from a stand-in. The module's name follows. */
export const UNKNOWN = "\u0001packager:";

export interface StandIn {
  module: string;
  /** The argument of its last call. */
  options: unknown;
}

const standIns = new WeakMap<object, StandIn>();

export const asStandIn = (value: unknown) => standIns.get(value as object);

/** A value that can be called and asked for anything, and that remembers where it came from. */
export function standIn(module: string, options?: unknown): unknown {
  const text = () => `${UNKNOWN}${module} `;
  const target = function () {};
  const proxy: object = new Proxy(target, {
    get(_, key) {
      if (key == "then" || key == "__esModule") return undefined;
      if (key == "toJSON" || key == Symbol.toPrimitive) return text;
      if (key == Symbol.iterator) return () => [proxy][Symbol.iterator]();
      return typeof key == "symbol" ? undefined : standIn(module, options);
    },
    apply: (_, __, [first]: unknown[]) => standIn(module, first),
    construct: (_, [first]: unknown[]) => standIn(module, first) as object,
    // An import copies a module's own properties, and then finds the others through this.
    getPrototypeOf: () => standIn(module, options) as object,
  });
  standIns.set(proxy, { module, options });
  return proxy;
}
