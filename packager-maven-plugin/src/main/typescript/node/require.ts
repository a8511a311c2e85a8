// Runs the modules of the project and of its libraries, as Node.js would.
import posix from "path-browserify";
import { builtins } from "./builtins";
import { convert, isInstalled, readFile, resolve } from "./host";
import { SmallUrl } from "./small-url";

interface Module {
  exports: unknown;
}

const installed = new Map<string, Module>();
const others = new Map<string, Module>();
let texts = "";

/** Modules that take the place of a library, by its specifier. */
export const replaced = new Map<string, unknown>();

/** Has the project's modules run again, since they may have changed and must be noted as read. */
export function forgetProjectModules() {
  others.clear();
  texts = "";
}

/** The text of the project's modules that have run since then. */
export const projectCode = () => texts;

function requireIn(folder: string) {
  const find = (specifier: string) => {
    const path = resolve("SCRIPT", folder, specifier);
    if (path) return path;
    throw Object.assign(Error(`cannot find \`${specifier}\``), { code: "MODULE_NOT_FOUND" });
  };
  const require = (specifier: string): unknown =>
    replaced.get(specifier) ??
    builtins.get(specifier.replace(/^node:/, "")) ??
    load(find(specifier));
  return Object.assign(require, { resolve: find, cache: {} });
}

builtins.set("module", {
  createRequire: (file: string) =>
    requireIn(posix.dirname(new SmallUrl(file, "file:///").pathname)),
});

function parse(path: string, text: string) {
  const wrap = (code: string) =>
    (0, eval)(
      `(function (exports, require, module, __filename, __dirname, __meta) {${code}\n})`,
    ) as (...parts: unknown[]) => void;
  try {
    if (!/\.[cm]?ts$/.test(path)) return wrap(text);
  } catch {
    // It is an ES module, or has a pattern that the engine cannot read. esbuild tells any fault.
  }
  return wrap(convert(path));
}

export function load<T>(path: string): T {
  const modules = isInstalled(path) ? installed : others;
  let module = modules.get(path);
  if (module) return module.exports as T;
  modules.set(path, (module = { exports: {} }));
  try {
    const text = readFile(path) ?? "";
    const dirname = posix.dirname(path);
    const meta = { url: "file://" + path, filename: path, dirname };
    if (modules == others) texts += text;
    if (path.endsWith(".json")) module.exports = JSON.parse(text);
    else
      parse(path, text).call(
        module.exports,
        module.exports,
        requireIn(dirname),
        module,
        path,
        dirname,
        meta,
      );
  } catch (error) {
    modules.delete(path);
    if (modules == others) Object(error).module ??= path;
    throw error;
  }
  return module.exports as T;
}

/** A module's default export, or else all that it exports. */
export const loadDefault = <T>(path: string) => (Object(load(path)).default ?? load(path)) as T;
