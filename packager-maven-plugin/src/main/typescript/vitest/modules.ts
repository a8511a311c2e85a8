// Loads a test file's modules, with mocks in the place of some.
import { mockObject } from "@vitest/mocker";
import { createMockInstance } from "@vitest/spy";
import { parseExpressionAt } from "acorn";
import { createLoader, type Internals, type Module, type Package } from "../require/require";
import { hoisted } from "./hoist";

/** What the compiler has made of a specifier in `mock` and its like. See MockedModule.java. */
export interface Reference {
  from: string;
  load: () => unknown;
  /** Loads its namesake in a `__mocks__` folder. */
  manual?: () => unknown;
}

interface Place {
  pkg: Package;
  key: string;
}

interface Mock extends Place {
  make(): unknown;
  /** Whether its factory must have ended before anything requires it. */
  isAsync: boolean;
  /** Whether what it makes is an ES module's exports, rather than CommonJS. */
  isNamespace: boolean;
  made?: { exports: unknown };
  making?: Promise<void>;
}

class StillMaking extends Error {
  constructor(readonly mock: Mock) {
    super(`the mock of ${mock.key} is asynchronous, and was required before its factory had ended`);
  }
}

export const automock = (object: unknown, type: "automock" | "autospy") =>
  mockObject(
    { type, createMockInstance, globalConstructors: { Object, Function, RegExp, Array, Map } },
    { object },
  ).object as unknown;

/** A copy in which a spy can take the place of an export. */
function spyable(exports: unknown): unknown {
  if (typeof exports != "object" || !Object(exports).__esModule) return exports;
  const descriptors = Object.getOwnPropertyDescriptors(exports);
  if (!Object.values(descriptors).some((each) => each.get && !each.configurable)) return exports;
  Object.values(descriptors).forEach((each) => (each.configurable = true));
  return Object.create(Object.getPrototypeOf(exports), descriptors);
}

/** As in Vitest, it is an error to read an export that a factory has left out. */
const withOnly = (made: object, key: string) =>
  new Proxy(Object.defineProperty({ ...made }, "__esModule", { value: true }), {
    get(exports, name): unknown {
      if (typeof name == "string" && name != "then" && !(name in exports))
        throw Error(`the mock of ${key} has no export "${name}". Return it from the factory.`);
      return Reflect.get(exports, name);
    },
  });

const asNamespace = (exports: unknown) =>
  Object(exports).__esModule ? exports : { ...Object(exports), default: exports };

export class Modules {
  private readonly pkg: Package;
  private readonly loader = createLoader((pkg, key, _, inner) =>
    this.intercept({ pkg, key }, inner),
  );
  private readonly mocks = new Map<string, Mock>();
  private readonly starts = new Map<string, unknown>();
  private inner!: Internals;
  private isResolving = false;

  /** Takes what a library is to get from `vitest` too. */
  constructor(
    pkg: Package,
    private readonly api: () => object,
  ) {
    const ours = {
      run(this: Module) {
        this.exports = api();
      },
    };
    const files = Object.entries(pkg.distribution!).map(([key, file]) => [key, { ...file }]);
    const distribution = {
      ...Object.fromEntries(files),
      "node_modules/vitest": ours,
      "node_modules/@jest/globals": ours,
    };
    this.pkg = { ...pkg, distribution };
  }

  /** Runs a test file or a set-up file to its end. */
  async start(name: string) {
    const { key } = this.find("", "/" + name);
    this.starts.set(key, undefined);
    await this.settle();
    this.actual({ pkg: this.pkg, key });
    await this.starts.get(key);
    // One that awaits at its top level exports a promise.
    await this.inner.modules.get(this.pkg)?.get(key)?.exports;
  }

  private find(from: string, specifier: string): Place {
    this.isResolving = true;
    try {
      return this.loader.generateFor(this.pkg, from)(specifier) as Place;
    } finally {
      this.isResolving = false;
    }
  }

  /** The linker has written the specifier into the function, which is never called. */
  resolve(reference: Reference, load = reference?.load): Place {
    if (typeof load != "function")
      throw Error("Packager needs the module's name here as a plain string");
    const code = String(load);
    return this.find(
      reference.from,
      Object(parseExpressionAt(code, code.search(/["'`]/), { ecmaVersion: "latest" })).value,
    );
  }

  private static id = ({ pkg, key }: Place) => `${pkg.scopedName}/${key}`;

  private intercept(place: Place, inner: Internals): unknown {
    this.inner = inner;
    if (this.isResolving) return place;
    const mock = this.mocks.get(Modules.id(place));
    if (!mock) return this.actual(place);
    if (!mock.made && mock.isAsync) throw new StillMaking(mock);
    if (!mock.made) this.keep(mock, mock.make());
    return mock.made!.exports;
  }

  private keep(mock: Mock, made: unknown) {
    if (mock.isNamespace && (Object(made) !== made || made instanceof Promise))
      throw TypeError(
        `the factory of ${mock.key} must give an object, such as { default: … }, and be async if it gives a promise`,
      );
    mock.made = { exports: mock.isNamespace ? withOnly(made as object, mock.key) : made };
  }

  actual({ pkg, key }: Place): unknown {
    const file = pkg.distribution![key]!;
    if (pkg == this.pkg && key != "node_modules/packager/libraries")
      file.run ??= (...context) => this.run(key, context);
    return this.inner.load(pkg, key);
  }

  private run(key: string, context: unknown[]) {
    const [require, module] = context as [object, Module];
    const file = this.pkg.distribution![key]!;
    // An import of a namespace must be the exports themselves, or others would not see a spy on it.
    const code = file.content!.replaceAll("__toESM(require(", "require.as(__toESM,require(");
    const content = key.startsWith("node_modules/") ? code : hoisted(code, this.starts.has(key));
    const as = (convert: (exports: unknown) => unknown, exports: unknown) =>
      Object(exports).__esModule ? exports : convert(exports);
    Object.assign(require, { as, vitest: this.api(), settle: () => this.settle() });
    const result: unknown = this.inner
      .evaluate(this.pkg, key, { ...file, content })
      .call(module, ...context);
    if (this.starts.has(key)) this.starts.set(key, result);
    module.exports = spyable(module.exports);
    if (key == "node_modules/packager/import") {
      const load = module.exports as (...parts: unknown[]) => unknown;
      module.exports = (...parts: unknown[]) => this.patiently(() => load(...parts));
    }
  }

  /** Waits for any mock that the work turns out to need, and tries again. */
  private async patiently<T>(work: () => T): Promise<T> {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof StillMaking) || error.mock.making) throw error;
        await this.make(error.mock);
      }
    }
  }

  private make(mock: Mock) {
    return (mock.making ??= this.patiently(() => mock.make()).then((made) =>
      this.keep(mock, made),
    ));
  }

  async settle() {
    for (const mock of this.mocks.values()) if (mock.isAsync) await this.make(mock);
  }

  importActual = (reference: Reference) =>
    this.patiently(() => asNamespace(this.actual(this.resolve(reference))));

  /** What stands for a module that has no factory. */
  automatic(reference: Reference, spies = false): unknown {
    if (reference.manual && !spies) return this.actual(this.resolve(reference, reference.manual));
    const exports = this.actual(this.resolve(reference));
    const isModule = !!Object(exports).__esModule;
    const made = automock(
      isModule ? { ...(exports as object) } : exports,
      spies ? "autospy" : "automock",
    );
    return isModule ? Object.defineProperty(made, "__esModule", { value: true }) : made;
  }

  mock(reference: Reference, factory: unknown, isVitest: boolean) {
    const place = this.resolve(reference);
    const hasFactory = typeof factory == "function";
    const mock: Mock = {
      ...place,
      make: () =>
        hasFactory
          ? factory(() => this.importActual(reference))
          : this.automatic(reference, !!Object(factory).spy),
      isAsync:
        isVitest &&
        hasFactory &&
        (factory.length > 0 || /^async|^[^{]*(__load|importActual|Promise)/.test(String(factory))),
      isNamespace: isVitest && hasFactory,
    };
    this.mocks.set(Modules.id(place), mock);
  }

  unmock = (reference: Reference) => void this.mocks.delete(Modules.id(this.resolve(reference)));

  mocked = (reference: Reference) => this.intercept(this.resolve(reference), this.inner);

  /** Libraries stay, as they do in Vitest. */
  reset() {
    const cache = this.inner.modules.get(this.pkg);
    for (const key of cache?.keys() ?? [])
      if (!key.startsWith("node_modules/") && !this.starts.has(key)) cache!.delete(key);
  }
}
