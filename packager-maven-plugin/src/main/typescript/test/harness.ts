// Runs a package's tests with Mocha, in a page or in the embedded engine.
import "mocha/mocha.js";
import { inspect } from "./inspect";
import assert from "assert";
import { createLoader, type Package } from "../require/require";
import { describeProblem, isSelected } from "./outcome";
import type { Event, Plan, Problem, Step, TestModule } from "./protocol";

export interface Host {
  report(event: Event): void;
  /** Runs the function in a task of its own, after the rejections so far have been noticed. */
  defer(run: () => void): void;
  /** Shows the results to a person. */
  reporter?: Mocha.ReporterConstructor;
}

// Tests may replace the clock.
const { setTimeout } = globalThis;
const { now } = Date;

/** How long errors may still arrive after the last test. */
const SETTLE_MILLIS = 20;

/** Chai shortens the values in its message, and leaves showing their difference to the runner. */
function withDifference(thrown: unknown): Problem {
  const problem = describeProblem(thrown);
  const { actual, expected, showDiff } = Object(thrown);
  if (!showDiff || typeof actual != "object" || typeof expected != "object") return problem;
  const show = (value: unknown) =>
    inspect(value, { depth: 20, compact: false, sorted: true, maxArrayLength: 1000 });
  const lines = Mocha.reporters.Base.generateDiff(show(actual), show(expected));
  return { ...problem, message: `${problem.message}\n${lines.replace(/^ {6}/gm, "").trimEnd()}` };
}

/** A test that is marked `.only`, or lies in a suite that is. */
function firstOnly(suite: Mocha.Suite, isMarked = false): Mocha.Test | undefined {
  const { _onlyTests, _onlySuites } = suite as unknown as {
    _onlyTests: Mocha.Test[];
    _onlySuites: Mocha.Suite[];
  };
  const inner = suite.suites.map((child) =>
    firstOnly(child, isMarked || _onlySuites.includes(child)),
  );
  return [...(isMarked ? suite.tests : _onlyTests), ...inner].find(Boolean);
}

/** Mocha 2 did not look at what a test returns if it takes `done`, and CoffeeScript returns always. */
function ignoreResult(runnable: Mocha.Runnable) {
  const { fn } = runnable;
  if (!fn?.length) return;
  runnable.fn = function (this: Mocha.Context, done: Mocha.Done) {
    fn.call(this, done);
  };
}

export class Harness {
  private readonly origins = new WeakMap<object, { module: TestModule; declared: Error }>();
  private readonly ids = new WeakMap<object, number>();
  private readonly early: [Mocha.Test, unknown][] = [];
  private lastId = 0;
  private module: TestModule;
  private runner?: Mocha.Runner;
  private running?: Mocha.Runnable;
  private started = false;

  constructor(
    private readonly pkg: Package,
    private readonly plan: Plan,
    private readonly host: Host,
  ) {
    this.module = plan.modules[0] ?? { key: "test", include: [], exclude: [] };
    Error.stackTraceLimit = 50;
    Object.assign(Mocha.Runner, { immediately: host.defer });
    this.traceDeclarations();
    this.traceRuns();
  }

  /** Announces work outside any test, so that a hang in it has a name. */
  begin(title: string) {
    this.host.report({ type: "begin", timeout: 0, ...this.step(this.placeholder(title)) });
  }

  /** Records an error that belongs to no test. */
  fail(title: string, thrown: unknown) {
    const test = this.placeholder(title);
    if (this.started) this.emitFailure(test, thrown);
    else this.early.push([test, thrown]);
  }

  /** An error reached the top of the stack. Mocha alone would drop the remaining tests. */
  uncaught(thrown: unknown) {
    // This is how `this.skip()` leaves an asynchronous test.
    if ((thrown as Error | null)?.message == "async skip; aborting execution") return;
    if (this.running) this.running.callback?.(thrown || Error(`${thrown} was thrown`));
    else this.fail("uncaught error", thrown);
  }

  /** Loads the test modules and runs their tests. */
  run() {
    const reporter =
      this.host.reporter ?? (function () {} as unknown as typeof Mocha.reporters.Base);
    mocha.setup({ ui: "bdd", reporter, fullTrace: true });
    Object.assign(globalThis, { assert });
    const require = createLoader().generateFor(this.pkg);
    for (this.module of this.plan.modules) {
      const title = `loading ${this.module.key}`;
      this.begin(title);
      try {
        require("/" + this.module.key);
      } catch (error) {
        this.fail(title, error);
        // A `describe` that threw is still open, and would swallow the next module's tests.
        mocha.suite.removeAllListeners("pre-require");
        mocha.ui("bdd");
      }
    }
    try {
      this.select(mocha.suite);
    } catch (error) {
      // Java accepted the regular expression, but JavaScript does not.
      this.fail("reading -Dtest", error);
      Object.assign(mocha.suite, { tests: [], suites: [] });
    }
    this.start();
  }

  private start() {
    const { report } = this.host;
    const only = firstOnly(mocha.suite);
    if (only) report({ type: "only", ...this.step(only), id: ++this.lastId });
    const { onerror } = globalThis;
    const finish = () => void setTimeout(() => report({ type: "end" }), SETTLE_MILLIS);
    // Only the browser's `run` reads ?grep= from the address, and it needs an address.
    const runner = globalThis.location
      ? mocha.run(finish)
      : Mocha.prototype.run.call(mocha, finish);
    this.runner = runner;
    // Mocha has put in its own handler; the host calls `uncaught` instead.
    globalThis.onerror = onerror;

    const result = (test: Mocha.Runnable, outcome: { skipped?: boolean; problem?: Problem }) =>
      report({ type: "result", millis: test.duration ?? 0, ...this.step(test), ...outcome });
    runner.on("pass", (test) => result(test, {}));
    runner.on("pending", (test) => result(test, { skipped: true }));
    runner.prependListener("fail", (test, error) =>
      result(test, { problem: withDifference(error) }),
    );
    runner.on("start", () => {
      this.started = true;
      for (const [test, thrown] of this.early) this.emitFailure(test, thrown);
    });
  }

  private emitFailure(test: Mocha.Test, thrown: unknown) {
    const isError = typeof (thrown as Error | null)?.message == "string";
    const error = isError ? thrown : Object.assign(Error(), describeProblem(thrown));
    this.runner!.emit("fail", test, error);
  }

  private placeholder(title: string) {
    const test = new Mocha.Test(title, () => {});
    Object.assign(test, { parent: mocha.suite, body: "" });
    this.origins.set(test, { module: this.module, declared: { stack: "" } as Error });
    return test;
  }

  private select(suite: Mocha.Suite) {
    const keep = (test: Mocha.Test) =>
      isSelected(test.titlePath(), this.origin(test)?.module ?? this.module);
    const internals = suite as unknown as { _onlyTests: Mocha.Test[] };
    suite.tests = suite.tests.filter(keep);
    internals._onlyTests = internals._onlyTests.filter(keep);
    suite.suites.forEach((child) => this.select(child));
  }

  /** A test that is tried again is a copy of the first. */
  private original(runnable: Mocha.Runnable) {
    return (runnable as { retriedTest?(): Mocha.Test | undefined }).retriedTest?.() ?? runnable;
  }

  private origin(runnable: Mocha.Runnable) {
    return this.origins.get(this.original(runnable));
  }

  private step(runnable: Mocha.Runnable): Step {
    const original = this.original(runnable);
    if (!this.ids.has(original)) this.ids.set(original, ++this.lastId);
    const origin = this.origin(runnable);
    return {
      id: this.ids.get(original)!,
      module: (origin?.module ?? this.module).key,
      title: runnable.fullTitle(),
      declared: origin?.declared.stack,
    };
  }

  /** Notes where each test and hook is declared: a time-out has no stack of its own to show. */
  private traceDeclarations() {
    const note = (runnable: object) =>
      void this.origins.set(runnable, { module: this.module, declared: Error() });
    const watch = (suite: Mocha.Suite) => {
      suite.on("suite", watch);
      for (const kind of ["test", "beforeAll", "afterAll", "beforeEach", "afterEach"]) {
        suite.on(kind, note);
      }
    };
    watch(mocha.suite);
  }

  /** Tells the plugin what is running and how long it may take, since it may never return. */
  private traceRuns() {
    const entered = (runnable: Mocha.Runnable) => {
      this.running = runnable;
      this.module = this.origin(runnable)?.module ?? this.module;
      this.host.report({ type: "begin", timeout: runnable.timeout(), ...this.step(runnable) });
    };
    const left = (runnable: Mocha.Runnable, since: number) => {
      runnable.duration ??= now() - since;
      if (this.running == runnable) this.running = undefined;
    };
    const timed = (runnable: Mocha.Runnable) => {
      if (runnable == this.running) {
        this.host.report({ type: "timeout", timeout: runnable.timeout() });
      }
    };

    const isOlder = this.pkg.packager?.layout == "flat";
    const { prototype } = Mocha.Runnable;
    const { run, timeout } = prototype;
    prototype.run = function (done) {
      const since = now();
      entered(this);
      if (isOlder) ignoreResult(this);
      run.call(this, (error) => {
        left(this, since);
        done(error);
      });
    };
    prototype.timeout = function (this: Mocha.Runnable, ...millis: unknown[]) {
      const result = Reflect.apply(timeout, this, millis);
      if (millis.length) timed(this);
      return result;
    };
  }
}
