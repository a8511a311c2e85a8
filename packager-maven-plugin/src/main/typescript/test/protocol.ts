// What passes between the plugin's `test` package and the code that runs the tests.

export interface RemoteScript {
  urls: string[];
  integrity?: string;
}

/** A module to load. The lists hold regular expressions for the titles of its tests. */
export interface TestModule {
  key: string;
  include: string[];
  exclude: string[];
}

export interface Plan {
  modules: TestModule[];
  remoteScripts: RemoteScript[];
}

/** A test, a hook, or the loading of a module. */
export interface Step {
  id: number;
  module: string;
  title: string;
  /** The stack at the place that declared it. */
  declared?: string;
}

export interface Problem {
  name: string;
  message: string;
  stack: string;
}

export type Event =
  | ({ type: "begin"; timeout: number } & Step)
  | { type: "timeout"; timeout: number }
  | ({ type: "result"; skipped?: boolean; millis: number; problem?: Problem } & Step)
  | { type: "console"; level: string; text: string }
  | ({ type: "only" } & Step)
  | { type: "end" };
