// The objects `vi` and `jest`.
import * as spy from "@vitest/spy";
import { stubEnv, unstubAllEnvs } from "./environment";
import { orLacking } from "./lacking";
import { automock, type Modules, type Reference } from "./modules";
import { type Patience, timers, waitFor } from "./timers";

type Procedure = (...parts: unknown[]) => unknown;

/** Jest, and Vitest before 4, let an arrow function stand for a constructor. */
const constructible = (run?: Procedure) =>
  typeof run == "function" && !run.prototype
    ? Object.defineProperty(
        function (this: unknown, ...parts: unknown[]) {
          return run.apply(this, parts);
        },
        "length",
        { value: run.length },
      )
    : run;

function lenient(mock: spy.Mock) {
  for (const name of ["mockImplementation", "mockImplementationOnce"] as const) {
    const set = mock[name];
    mock[name] = (run) => set(constructible(run)!);
  }
  mock.mockReturnValue = (value) => mock.mockImplementation(() => value);
  mock.mockReturnValueOnce = (value) => mock.mockImplementationOnce(() => value);
  return mock;
}

const stubbed = new Map<PropertyKey, PropertyDescriptor | undefined>();

export function unstubAllGlobals() {
  for (const [name, descriptor] of stubbed) {
    if (descriptor) Object.defineProperty(globalThis, name, descriptor);
    else Reflect.deleteProperty(globalThis, name);
  }
  stubbed.clear();
}

function stubGlobal(name: PropertyKey, value: unknown) {
  const descriptor = Object.getOwnPropertyDescriptor(globalThis, name);
  if (descriptor?.configurable === false)
    throw Error(`a browser does not let a test replace ${String(name)}`);
  if (!stubbed.has(name)) stubbed.set(name, descriptor);
  Object.defineProperty(globalThis, name, {
    value,
    writable: true,
    configurable: true,
    enumerable: true,
  });
}

/** Those that give nothing give the object, so that calls can follow each other. */
function chained(name: string, functions: Record<string, (...parts: never[]) => unknown>) {
  const all: object = orLacking(
    name,
    Object.fromEntries(
      Object.entries(functions).map(([key, run]) => [
        key,
        /^(hoisted|mocked|require)/.test(key)
          ? run
          : (...parts: never[]) => {
              const result = run(...parts);
              return result === undefined ? all : result;
            },
      ]),
    ),
  );
  return all;
}

export function utilities(modules: Modules, config: { testTimeout: number }) {
  const shared = {
    ...timers,
    fn: (run?: Procedure) => lenient(spy.fn(constructible(run))),
    spyOn: (...parts: [never, never, never]) => lenient(spy.spyOn(...parts) as unknown as spy.Mock),
    isMockFunction: spy.isMockFunction,
    mocked: (value: unknown) => value,
    clearAllMocks: spy.clearAllMocks,
    resetAllMocks: spy.resetAllMocks,
    restoreAllMocks: spy.restoreAllMocks,
    resetModules: () => modules.reset(),
    unmock: modules.unmock,
  };
  const mock = (isVitest: boolean) => (module: Reference, factory?: unknown) =>
    modules.mock(module, factory, isVitest);
  const vi = chained("vi", {
    ...shared,
    mock: mock(true),
    doMock: mock(true),
    doUnmock: modules.unmock,
    hoisted: (run: () => unknown) => run(),
    importActual: modules.importActual,
    importMock: async (module: Reference) => modules.automatic(module),
    mockObject: (object: unknown, options?: { spy?: boolean }) =>
      automock(object, options?.spy ? "autospy" : "automock"),
    stubGlobal,
    unstubAllGlobals,
    stubEnv,
    unstubAllEnvs,
    setConfig: (more: object) => void Object.assign(config, more),
    waitFor,
    waitUntil: (work: () => unknown, patience?: Patience) =>
      waitFor(
        async () => (await work()) || Promise.reject(Error("Timed out in waitUntil!")),
        patience,
      ),
  });
  const jest = chained("jest", {
    ...shared,
    // Once it is reset it does nothing, where Vitest's goes back to its first function.
    fn: (run?: Procedure) => (run ? shared.fn().mockImplementation(run) : shared.fn()),
    mock: mock(false),
    doMock: mock(false),
    dontMock: modules.unmock,
    requireActual: (module: Reference) => modules.actual(modules.resolve(module)),
    requireMock: modules.mocked,
    createMockFromModule: (module: Reference) =>
      modules.automatic({ ...module, manual: undefined }),
    setTimeout: (millis: number) => void (config.testTimeout = millis),
  });
  return { vi, jest };
}
