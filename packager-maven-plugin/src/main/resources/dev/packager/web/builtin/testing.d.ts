// The globals that Packager gives to tests: Mocha's, and an `assert` with Node's API.
/* eslint-disable @typescript-eslint/no-explicit-any -- tests put what they like on `this` */

declare namespace PackagerTesting {
  /** `this` in a test or a hook written with `function`. Hooks may leave values on it. */
  interface Context {
    /** Milliseconds that it may take; 2000 unless set. */
    timeout(millis: number | string): this;
    slow(millis: number | string): this;
    retries(count: number): this;
    skip(): never;
    [key: string]: any;
  }

  interface Settings {
    timeout(millis: number | string): this;
    slow(millis: number | string): this;
    retries(count: number): this;
  }

  /** Ends when it returns, when its promise settles, or, if it takes `done`, when it calls that. */
  type Body = (this: Context, done: (error?: unknown) => void) => unknown;
  type DeclareSuite = (title: string, body: (this: Settings) => void) => Settings;
  type DeclareTest = (title: string, body?: Body) => Settings;

  interface Hook {
    (body: Body): void;
    (title: string, body: Body): void;
  }

  type Message = string | Error;
  type Expected = RegExp | object | (new (...args: any[]) => object) | ((thrown: any) => boolean);
  type Pending = PromiseLike<unknown> | (() => PromiseLike<unknown>);

  interface AssertionError extends Error {
    actual: unknown;
    expected: unknown;
    operator: string;
    code: "ERR_ASSERTION";
  }

  interface Assert {
    (value: unknown, message?: Message): asserts value;
    ok(value: unknown, message?: Message): asserts value;
    equal(actual: unknown, expected: unknown, message?: Message): void;
    notEqual(actual: unknown, expected: unknown, message?: Message): void;
    strictEqual<T>(actual: unknown, expected: T, message?: Message): asserts actual is T;
    notStrictEqual(actual: unknown, expected: unknown, message?: Message): void;
    deepEqual(actual: unknown, expected: unknown, message?: Message): void;
    notDeepEqual(actual: unknown, expected: unknown, message?: Message): void;
    deepStrictEqual<T>(actual: unknown, expected: T, message?: Message): asserts actual is T;
    notDeepStrictEqual(actual: unknown, expected: unknown, message?: Message): void;
    match(text: string, pattern: RegExp, message?: Message): void;
    doesNotMatch(text: string, pattern: RegExp, message?: Message): void;
    throws(run: () => unknown, expected?: Expected | string, message?: Message): void;
    doesNotThrow(run: () => unknown, expected?: Expected | string, message?: Message): void;
    rejects(run: Pending, expected?: Expected | string, message?: Message): Promise<void>;
    doesNotReject(run: Pending, expected?: Expected | string, message?: Message): Promise<void>;
    ifError(value: unknown): asserts value is null | undefined;
    fail(message?: Message): never;
    /** The same functions, where `equal` and `deepEqual` are the strict ones. */
    strict: Assert;
    AssertionError: new (options: {
      message?: string;
      actual?: unknown;
      expected?: unknown;
      operator?: string;
    }) => AssertionError;
  }
}

declare const describe: PackagerTesting.DeclareSuite & {
  only: PackagerTesting.DeclareSuite;
  skip: PackagerTesting.DeclareSuite;
};
declare const context: typeof describe;
declare const xdescribe: PackagerTesting.DeclareSuite;
declare const it: PackagerTesting.DeclareTest & {
  only: PackagerTesting.DeclareTest;
  skip: PackagerTesting.DeclareTest;
};
declare const specify: typeof it;
declare const xit: PackagerTesting.DeclareTest;
declare const before: PackagerTesting.Hook;
declare const after: PackagerTesting.Hook;
declare const beforeEach: PackagerTesting.Hook;
declare const afterEach: PackagerTesting.Hook;
declare const assert: PackagerTesting.Assert;
