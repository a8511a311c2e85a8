// What a test gets from "vitest" and "@jest/globals". The frame that runs the test has it.
const api: unknown = Reflect.get(globalThis, Symbol.for("packager.vitest"));
if (!api) throw Error("only a test file, and what it imports, can import vitest");
export = api;
