/** What `import()` does inside a package. A URL is left to the browser. */
export = async (require: (id: string) => unknown, specifier: unknown): Promise<unknown> => {
  const id = await `${specifier}`;
  if (/^(https?:|data:|blob:|\/\/)/i.test(id)) return import(id);
  const exports = require(id) as { __esModule?: boolean } | null;
  return exports?.__esModule
    ? exports
    : Object.defineProperty(
        { ...(typeof exports == "string" ? {} : exports), default: exports },
        Symbol.toStringTag,
        { value: "Module" },
      );
};
