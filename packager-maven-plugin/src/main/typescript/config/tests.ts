// What a config says to Vitest, as JSON.
import picomatch from "picomatch/posix";
import { keys } from "./keys";

export interface TestConfig {
  include?: unknown[];
  exclude?: unknown[];
  setupFiles?: string | string[];
  alias?: Record<string, string> | { find: string | RegExp; replacement: string }[];
  env?: Record<string, string>;
  browser?: { enabled?: boolean };
  [other: string]: unknown;
}

const TAKEN =
  "testTimeout hookTimeout retry clearMocks mockReset restoreMocks unstubGlobals unstubEnvs expect";

export const configDefaults = {
  include: ["**/*.{test,spec}.?(c|m)[jt]s?(x)"],
  exclude: ["**/node_modules/**", "**/.git/**"],
};

const patterns = (globs: unknown[] | undefined) =>
  globs
    ?.filter((glob) => typeof glob == "string")
    .map((glob) => picomatch.makeRe(glob.replace(/^\.\//, ""), { dot: true }).source);

/** Takes the way from a path in the config to one from the POM's folder. */
export function testOptions(test: TestConfig = {}, locate: (file: string) => string) {
  return {
    include: patterns(test.include),
    exclude: patterns(test.exclude),
    setupFiles: [test.setupFiles ?? []].flat().map(locate),
    settings: Object.fromEntries(TAKEN.split(" ").map((name) => [name, test[name]])),
    keys: keys({ ...test, root: undefined, dir: undefined }, /^(env|alias)$/),
    unapplied: [
      ...(Object(test.coverage).enabled ? ["coverage.enabled"] : []),
      ...["root", "dir"].filter(
        (name) => locate(`${test[name] ?? "."}/`.replace(/^(?![./])/, "./")) != locate("./"),
      ),
    ].map((name) => "test." + name),
  };
}
