/** What `import *` gives. CommonJS that was no ES module is its own default export. */
function __toESM(from: Record<string, unknown> | null | undefined): object {
  const all = Object.create(from == null ? Object.prototype : Object.getPrototypeOf(from));
  if (!from?.__esModule) Object.defineProperty(all, "default", { value: from, enumerable: true });
  for (const name of from && Object(from) === from ? Object.getOwnPropertyNames(from) : []) {
    if (!Object.getOwnPropertyDescriptor(all, name)) {
      const { enumerable } = Object.getOwnPropertyDescriptor(from, name)!;
      Object.defineProperty(all, name, { get: () => from![name], enumerable });
    }
  }
  return all;
}
