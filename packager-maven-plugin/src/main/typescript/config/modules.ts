// What a config file can import: as much of Node.js and Vite as configs use.
import { parse } from "dotenv";
import posix from "path-browserify";
import { fileSystem } from "../node/file-system";
import { fileUrls, SmallUrl } from "../node/small-url";
import { marked, npmVariable, readEnvFiles, type Variables, withPrefix } from "./env";
import { absolute, dependsOnChance, hasVariable, listFolder, readFile, type Request } from "./host";
import { standIn } from "./stand-in";
import { configDefaults } from "./tests";

type Config = Record<string, unknown>;

function merge(base: Config, more: Config): Config {
  const merged = { ...base };
  for (const [key, value] of Object.entries(more)) {
    const old = merged[key];
    if (value == null) continue;
    if (old != null && (Array.isArray(old) || Array.isArray(value)))
      merged[key] = [old, value].flat();
    else if (old && typeof old == "object" && typeof value == "object")
      merged[key] = merge(old as Config, value as Config);
    else merged[key] = value;
  }
  return merged;
}

// A config that reads the clock or draws a number gives another result each time.
const noting = <T extends object>(source: T) =>
  new Proxy(source, {
    apply(target, self, args) {
      dependsOnChance();
      return Reflect.apply(target as () => unknown, self, args);
    },
    construct(target, args, derived) {
      if (!args.length) dependsOnChance();
      return Reflect.construct(target as new () => object, args, derived);
    },
  });
Date.now = noting(Date.now);
Math.random = noting(Math.random);
globalThis.Date = noting(Date);

/** A certificate for the development server is often absent, and changes no output. */
const readConfigFile = (file: string) =>
  readFile(file) ?? (/\.(pem|key|crt|pfx)$/.test(file) ? "" : undefined);

/**
 * Sets up the globals of Node.js, and returns its `require`.
 *
 * @param withheld is told of each variable of the machine that the config asks for in vain
 * @param hidden the variables of the .env files whose values are to be marked
 */
export function prepare(request: Request, withheld: Set<string>, hidden: Variables = {}) {
  const cwd = absolute(request.folder);
  const resolve = (...parts: string[]) => posix.resolve(cwd, ...parts);
  const known: Variables = withPrefix(request, {}, ["VITE_"]);
  known.NODE_ENV ??= request.nodeEnv;
  if (request.isTesting) known.VITEST = "true";
  const watched = (variables: Variables) =>
    new Proxy(variables, {
      get(target, name) {
        if (typeof name != "string" || name in target) return target[name as string];
        if (hasVariable(name)) withheld.add(name);
        return npmVariable(request, name);
      },
    });
  const env = watched(known);
  const process = {
    cwd: () => cwd,
    env,
    argv: [],
    platform: "linux",
    versions: { node: "22.0.0" },
  };
  const quiet = () => {};
  const console = { log: quiet, info: quiet, warn: quiet, error: quiet, debug: quiet };
  Object.assign(globalThis, { process, console, URL: SmallUrl, global: globalThis });

  const relative = (from: string, to: string) => posix.relative(resolve(from), resolve(to));
  const path: Config = { ...posix, resolve, relative };
  path.posix = path;
  const vite = {
    defineConfig: (config: unknown) => config,
    mergeConfig: merge,
    normalizePath: posix.normalize,
    searchForWorkspaceRoot: () => cwd,
    loadEnv: (mode: string, folder: string, prefixes: string | string[] = "VITE_") => {
      const all = withPrefix(
        request,
        marked(readEnvFiles(request, resolve(folder), mode), hidden),
        [prefixes].flat(),
      );
      return [prefixes].flat().includes("") ? watched(all) : all;
    },
  };
  const loadDotenv = (options?: { path?: string }) => {
    const parsed = marked(parse(readFile(resolve(options?.path ?? ".env")) ?? ""), hidden);
    for (const name in parsed) known[name] ??= parsed[name]!;
    return { parsed };
  };
  const modules: Record<string, object> = {
    vite,
    "vitest/config": {
      ...vite,
      configDefaults,
      defaultExclude: configDefaults.exclude,
      defaultInclude: configDefaults.include,
    },
    path,
    process,
    fs: fileSystem(resolve, readConfigFile, listFolder),
    module: { createRequire: () => require },
    dotenv: { config: loadDotenv, parse },
    url: fileUrls(resolve),
  };
  const load = (specifier: string): unknown => {
    const name = specifier.replace(/^node:/, "");
    if (name == "dotenv/config") return loadDotenv();
    if (/^\..*\.json$/.test(name)) return JSON.parse(readFile(resolve(name)) ?? "null");
    const module = Object.hasOwn(modules, name) && modules[name];
    return module ? Object.assign(Object.create(standIn(name) as object), module) : standIn(name);
  };
  const require = Object.assign(load, { resolve: (name: string) => resolve("node_modules", name) });
  return require;
}
