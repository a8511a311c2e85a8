// Runs one test file in its frame, with Vitest's own runner.
import * as runner from "@vitest/runner";
import { getTasks, getTests } from "@vitest/runner/utils";
import * as spy from "@vitest/spy";
import { setSafeTimers } from "@vitest/utils/timers";
import * as chai from "chai";
import { captureConsole } from "../test/console";
import { describeProblem, isSelected } from "../test/outcome";
import type { Problem } from "../test/protocol";
import { setEnvironment, unstubAllEnvs } from "./environment";
import { beginCounting, checkCount, expect } from "./expect";
import { withDone } from "./jest";
import { lacking, orLacking } from "./lacking";
import { Modules } from "./modules";
import type { Job, Settings } from "./plan";
import { beginSnapshots, readSnapshots } from "./snapshots";
import { onUncaught, openNavigator, stayOnThePage } from "./surroundings";
import { pause } from "./timers";
import { unstubAllGlobals, utilities } from "./utilities";

/** How long errors may still arrive after the last test. */
const SETTLE_MILLIS = 5;

/** The matchers write for a terminal. */
const COLORS = /\p{Cc}\[[\d;]*m/gu;

const titlesOf = (task: runner.Task): string[] =>
  "filepath" in task ? [] : [...(task.suite ? titlesOf(task.suite) : []), task.name];

const codeOf = ({ pkg, module, settings }: Job) =>
  [module.key, ...settings.setup].map((key) => pkg.distribution![key]?.content).join();

/** A project need not list Vitest to be written for it. */
const isJest = (job: Job) => job.settings.isJest && !/vitest\d*\./.test(codeOf(job));

function configOf(job: Job) {
  const { module, settings } = job;
  return {
    root: "/",
    name: undefined,
    setupFiles: settings.setup,
    passWithNoTests: module.include.length > 0,
    allowOnly: settings.allowOnly,
    sequence: { seed: 1, hooks: isJest(job) ? "list" : "stack", setupFiles: "list" },
    maxConcurrency: 5,
    testTimeout: settings.testTimeout ?? 5000,
    hookTimeout: settings.hookTimeout ?? 10_000,
    retry: settings.retry ?? 0,
    tags: [],
  } as unknown as runner.VitestRunnerConfig;
}

function apiOf(job: Job, modules: Modules, config: runner.VitestRunnerConfig) {
  const adapt = (declare: unknown) => (isJest(job) ? withDone(declare) : declare);
  const { vi, jest } = utilities(modules, config);
  const { describe, suite, aroundAll, aroundEach, onTestFailed, onTestFinished } = runner;
  const test = adapt(runner.test) as typeof runner.test;
  const hooks = ["beforeAll", "afterAll", "beforeEach", "afterEach"] as const;
  // Types are for the checker, so at run time any call will do.
  const anything: object = new Proxy(() => {}, {
    get: (_, name) => (name == "then" ? undefined : anything),
    apply: () => anything,
  });
  const globals = {
    ...{ describe, suite, test, it: test, expect, vi, vitest: vi, assert: chai.assert, chai },
    ...{
      xit: test.skip,
      xtest: test.skip,
      fit: test.only,
      xdescribe: describe.skip,
      fdescribe: describe.only,
    },
    ...{
      aroundAll,
      aroundEach,
      onTestFailed,
      onTestFinished,
      expectTypeOf: anything,
      assertType() {},
    },
    ...Object.fromEntries(hooks.map((name) => [name, adapt(runner[name])])),
  };
  // Testing Library moves a fake clock only if it finds `jest`, which Vitest does not have.
  Object.assign(globalThis, globals, isJest(job) || /\bjest\./.test(codeOf(job)) ? { jest } : {});
  return orLacking("vitest", {
    __esModule: true,
    ...globals,
    jest,
    should: chai.should,
    bench: lacking("bench"),
  });
}

function resetMocks(settings: Settings) {
  if (settings.restoreMocks) spy.restoreAllMocks();
  if (settings.mockReset) spy.resetAllMocks();
  if (settings.clearMocks) spy.clearAllMocks();
  if (settings.unstubGlobals) unstubAllGlobals();
  if (settings.unstubEnvs) unstubAllEnvs();
}

function problemOf(errors: runner.TaskResult["errors"]): Problem | undefined {
  if (!errors?.[0]) return undefined;
  const message = errors.map((error) =>
    [describeProblem(error).message, error.diff ?? []].flat().join("\n\n"),
  );
  const { name, stack } = describeProblem(errors[0]);
  return {
    name: "expected" in errors[0] ? "AssertionError" : name,
    message: message.join("\n").replace(COLORS, ""),
    stack,
  };
}

async function run(job: Job) {
  const { report, module } = job;
  const ids = new Map<runner.Task, number>();
  const reported = new Set<runner.Task>();
  const step = (task: runner.Task) => {
    ids.set(task, ids.get(task) ?? job.nextId());
    return {
      id: ids.get(task)!,
      module: module.key,
      title: titlesOf(task).join(" ") || `loading ${module.key}`,
    };
  };
  const finish = (task: runner.Task) => {
    const { state, errors, duration = 0 } = task.result ?? {};
    const problem = state == "fail" ? problemOf(errors) : undefined;
    if (reported.has(task) || (task.type == "suite" && !problem)) return;
    reported.add(task);
    const outcome = problem ? { problem } : state == "pass" ? {} : { skipped: true };
    report({ type: "result", millis: Math.round(duration), ...step(task), ...outcome });
  };

  setSafeTimers();
  Error.stackTraceLimit = 50;
  captureConsole(report);
  stayOnThePage();
  openNavigator();
  setEnvironment(job.settings.env, isJest(job));
  readSnapshots(job.settings.snapshots[module.key]);
  onUncaught((title, thrown) =>
    report({
      type: "result",
      id: job.nextId(),
      module: module.key,
      title,
      millis: 0,
      problem: describeProblem(thrown),
    }),
  );
  const config = configOf(job);
  const modules: Modules = new Modules(job.pkg, () => api);
  const api = apiOf(job, modules, config);
  Object.assign(globalThis, { [Symbol.for("packager.vitest")]: api });

  const files = await runner.startTests([module.key], {
    config,
    importFile: (key) => modules.start(key),
    trace: (_: string, ...rest: unknown[]) => (rest.at(-1) as () => never)(),
    extendTaskContext: (context) => Object.assign(context, { expect }),
    onCollected(collected) {
      // Assertions and snapshots are counted for one test at a time.
      for (const task of getTasks(collected)) task.concurrent = false;
      for (const test of getTests(collected)) {
        if (isSelected(titlesOf(test), module)) continue;
        test.mode = "skip";
        reported.add(test);
      }
    },
    onBeforeRunSuite: (suite) =>
      report({ type: "begin", timeout: config.hookTimeout, ...step(suite) }),
    onBeforeTryTask(test) {
      report({ type: "begin", timeout: test.timeout + 2 * config.hookTimeout, ...step(test) });
      resetMocks(job.settings);
      beginCounting(titlesOf(test).join(" > "), job.settings.expect?.requireAssertions);

      beginSnapshots(titlesOf(test));
    },
    onAfterTryTask: checkCount,
    onAfterRunTask: finish,
  });
  getTasks(files).forEach(finish);
  await pause(SETTLE_MILLIS);
}

Object.assign(globalThis, { [Symbol.for("packager.run")]: run });
