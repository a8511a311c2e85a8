// Replaces modules in the running page. It follows what the loader loads, and so knows who needs what.
import type { Intercept, Internals, Module, Package, Require } from "../require/require";
import { hotContext, type HotHost, Loaded } from "./hot-context";
import { outlineOf } from "./outline";
import type { Modules } from "./protocol";
import * as react from "./react";

interface Plan {
  /** What must run again once it is required. */
  stale: Set<string>;
  /** Those of them that are accepted, from which running starts. */
  starts: Set<string>;
}

const loaded = new Map<string, Loaded>();
let app: { pkg: Package; loader: Internals } | undefined;
let replaced = new Set<string>();
let invalidated: string[] = [];
let isResolving = false;

/** After a module has thrown, the page is in a state that only a reload is sure to mend. */
let isBroken = false;

const isOwn = (key: string) => !key.startsWith("node_modules/");
const appliesStyle = (key: string) => key.endsWith(".applied");
const codeOf = (key: string) => app?.pkg.distribution?.[key]?.content ?? "";
const running = (key: string) => app?.loader.modules.get(app.pkg)?.get(key);

const host: HotHost = {
  resolve(from, specifier) {
    isResolving = true;
    try {
      return app!.loader.generateFor(app!.pkg, from)(specifier) as string;
    } catch {
      return undefined;
    } finally {
      isResolving = false;
    }
  },
  invalidate: (key) => void (replaced.size ? invalidated.push(key) : location.reload()),
  isReplaced: (key) => replaced.has(key),
};

/** The modules that one requires, directly or not, short of libraries and other components. */
function reachedFrom(start: string): string[] {
  const found = new Set([start]);
  for (const key of found) {
    for (const next of loaded.get(key)?.imports ?? [])
      if (isOwn(next) && !isReactBoundary(next, true)) found.add(next);
  }
  return [...found].slice(1).sort();
}

function isReactBoundary(key: string, evenBeforeReact = false): boolean {
  try {
    return react.isBoundary(key, codeOf(key), running(key)?.exports, evenBeforeReact);
  } catch {
    // In a circle of imports, an export may not have its value yet.
    return false;
  }
}

function run(record: Loaded, module: Module, context: unknown[]) {
  const { pkg, loader } = app!;
  const { key } = record;
  const file = pkg.distribution![key]!;
  const code = codeOf(key);
  Object.assign(context[0] as Require, { hot: hotContext(record, host) });
  const outline = outlineOf(code);
  const content = `${code}\n;return ${react.declaredIn(outline)}`;
  const declared: unknown = loader
    .evaluate(pkg, key, { ...file, content })
    .call(module, ...context);
  // Its importers cannot wait for it again.
  if (replaced.size && module.exports instanceof Promise) location.reload();
  react.register(key, code, outline, Object(declared), () => reachedFrom(key));
  if (appliesStyle(key) && document.head.lastElementChild?.localName == "style") {
    const style = document.head.lastElementChild;
    record.style?.replaceWith(style);
    record.style = style;
  }
}

export const intercept: Intercept = (pkg, key, from, loader) => {
  app ??= { pkg, loader };
  if (isResolving) return key;
  if (pkg != app.pkg || !isOwn(key)) return loader.load(pkg, key);
  const record = loaded.get(key) ?? new Loaded(key);
  loaded.set(key, record);
  record.importers.add(from);
  loaded.get(from)?.imports.add(key);
  return load(record);
};

function load(record: Loaded): unknown {
  const { pkg, loader } = app!;
  pkg.distribution![record.key]!.run = function (...context) {
    try {
      run(record, this, context);
    } catch (error) {
      isBroken = true;
      throw error;
    }
  };
  return loader.load(pkg, record.key);
}

const acceptsItself = (key: string) =>
  appliesStyle(key) || !!loaded.get(key)?.self || isReactBoundary(key);

/** Follows changes up to the modules that accept them. Undefined if one reaches the page. */
function planFor(changed: string[], refusing: string[]): Plan | undefined {
  const stale = new Set(changed);
  const starts = new Set<string>();
  const passOn = (key: string) => {
    for (const importer of loaded.get(key)!.importers) {
      if (!loaded.has(importer)) return false;
      if (loaded.get(importer)!.accepted.some(({ keys }) => keys.includes(key))) starts.add(key);
      else stale.add(importer);
    }
    return true;
  };
  if (!refusing.every(passOn)) return undefined;
  for (const key of stale) {
    if (acceptsItself(key)) starts.add(key);
    else if (!passOn(key)) return undefined;
  }
  return { stale, starts };
}

function forget(key: string) {
  loaded.get(key)!.dispose();
  app!.loader.modules.get(app!.pkg)!.delete(key);
}

function carryOut({ stale, starts }: Plan) {
  const before = [...starts].map((key) => ({
    key,
    callbacks: loaded.get(key)!.self ?? [],
    exports: running(key)?.exports,
    isReact: isReactBoundary(key) && !loaded.get(key)!.self,
  }));
  const imports = [...stale].map((key) => [key, loaded.get(key)!.imports] as const);
  replaced = stale;
  stale.forEach(forget);
  const changed = new Map(before.map(({ key }) => [key, load(loaded.get(key)!)]));
  for (const { key, callbacks, exports, isReact } of before) {
    for (const callback of callbacks) callback(changed.get(key));
    if (isReact && !(isReactBoundary(key) && react.isSameToImporters(exports, changed.get(key))))
      invalidated.push(key);
  }
  for (const record of loaded.values()) {
    for (const { keys, run } of stale.has(record.key) ? [] : record.accepted)
      if (keys.some((key) => changed.has(key))) run(changed);
  }
  for (const [key, earlier] of imports) removeStylesLeftBy(key, earlier);
}

function removeStylesLeftBy(importer: string, earlier: Set<string>) {
  for (const key of earlier) {
    const sheet = loaded.get(key)!;
    if (!sheet.style || !running(importer) || loaded.get(importer)!.imports.has(key)) continue;
    sheet.importers.delete(importer);
    if (sheet.importers.size) continue;
    sheet.style.remove();
    sheet.style = undefined;
    forget(key);
  }
}

/** Puts the modules into the page, and says whether that did all that a reload would. */
export function update(modules: Modules): boolean {
  const keys = Object.keys(modules);
  const changed = keys.filter((key) => running(key) && modules[key]!.content != codeOf(key));
  const isHotPage = () =>
    [...loaded.keys()].some((key) => !appliesStyle(key) && acceptsItself(key));
  if (!app || isBroken || !changed.every(isOwn) || !(keys.some(running) || isHotPage()))
    return false;
  let plan = planFor(changed, []);
  if (!plan) return false;
  for (const [key, { source, ...file }] of Object.entries(modules)) {
    app.pkg.distribution![key] = file;
    if (source != undefined) (app.pkg.source ??= {})[file.sourcePath!] = { content: source };
  }
  // It stays so if a module throws, or if the update turns out to need a reload.
  isBroken = true;
  try {
    const refused = new Set<string>();
    while (plan) {
      carryOut(plan);
      const refusing = invalidated.splice(0);
      if (!refusing.length) {
        isBroken = false;
        react.refresh();
        return true;
      }
      if (refusing.some((key) => refused.has(key))) break;
      refusing.forEach((key) => refused.add(key));
      plan = planFor([], refusing);
    }
    return false;
  } finally {
    replaced = new Set();
    invalidated = [];
  }
}

/** Whether the page has been given just these modules already. */
export const has = (modules: Modules) =>
  Object.entries(modules).every(([key, { content }]) => content == codeOf(key));
