/** What `export *` does: it adds each name that is not there yet, except the default. */
function __exportAll(all: object, from: Record<string, unknown>): void {
  for (const name of Object(from) === from ? Object.getOwnPropertyNames(from) : []) {
    if (name != "default" && !Object.getOwnPropertyDescriptor(all, name)) {
      const { enumerable } = Object.getOwnPropertyDescriptor(from, name)!;
      Object.defineProperty(all, name, { get: () => from[name], enumerable });
    }
  }
}
