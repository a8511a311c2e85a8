// What the plugin says to the page that runs tests in Vitest's or Jest's manner.
import type { Package } from "../require/require";
import type { Event, Plan, TestModule } from "../test/protocol";

export interface Settings {
  /** The keys of the modules that run before each file. */
  setup: string[];
  /** Whether the project's own runner is Jest, whose `done` and hooks differ. */
  isJest: boolean;
  allowOnly: boolean;
  /** The text of each test module's `.snap` file. */
  snapshots: Record<string, string>;
  /** The variables, each as JavaScript. */
  env: Record<"process" | "meta", Record<string, string>>;
  expect?: { requireAssertions?: boolean };
  testTimeout?: number;
  hookTimeout?: number;
  retry?: number;
  clearMocks?: boolean;
  mockReset?: boolean;
  restoreMocks?: boolean;
  unstubGlobals?: boolean;
  unstubEnvs?: boolean;
}

export interface VitestPlan extends Plan {
  settings: Settings;
}

/** One file, for the frame in which it runs. */
export interface Job {
  pkg: Package;
  module: TestModule;
  settings: Settings;
  report(event: Event): void;
  nextId(): number;
}
