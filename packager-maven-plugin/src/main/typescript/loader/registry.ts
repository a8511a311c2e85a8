// The modules of one configuration. A load first fetches the whole graph, in parallel, and then
// runs it depth first, so a cycle cannot wait on itself and the order does not depend on the network.
import type { Failure, Options, Shim } from "./api";
import { all, evaluate, type Factory, fail, own } from "./common";
import { applyCss, firstElement } from "./dom";
import { fetchFirst } from "./download";
import { absolute, locate, split } from "./locate";
import { preparePackage } from "./package";

/** Also what an AMD factory gets as `module`. */
interface Module {
  id: string;
  uri?: string;
  exports?: unknown;
  /** Absent for a module that a bundle defined and nobody has asked for. */
  state?: "pending" | "loaded" | "failed";
  deps?: string[];
  factory?: Factory;
  /** The download under way, which gives its failures. */
  fetch?: Promise<Failure[]>;
  started?: boolean;
}

const SPECIAL = ["require", "exports", "module"];

// Comments, strings and methods match too, so that a "require(" in them is passed over.
const REQUIRE =
  /\/\*[^]*?\*\/|\/\/.*|(["'`])(?:\\.|.)*?\1|\.require|\brequire\s*\(\s*["']([^"']+)["']\s*\)/g;

export const createRegistry = (options: Options) => {
  const modules = new Map<string, Module>();

  const get = (id: string) => modules.get(id) ?? modules.set(id, { id }).get(id)!;

  /** The first definition of an id holds. */
  const register = (module: Module, factory: Factory, deps: string[] = []) => {
    if (!module.factory) {
      module.factory = factory;
      module.deps ??= deps.map((id) => absolute(id, module.id));
    }
  };

  /** Runs a script with a `define` of its own, which knows whose anonymous module it gets. */
  const runAmd = (module: Module, text: string, url: string) => {
    const named: string[] = [];
    const define = (...args: unknown[]) => {
      const body = args.pop();
      const id = typeof args[0] == "string" ? (args.shift() as string) : module.id;
      const factory = (typeof body == "function" ? body : () => body) as Factory;
      const deps = (args[0] as string[] | undefined) ?? [
        ...SPECIAL,
        ...(factory.length ? [...("" + body).matchAll(REQUIRE)] : []).flatMap((m) => m[2] ?? []),
      ];
      named.push(id);
      get(id).uri ??= url;
      register(get(id), factory, deps);
    };
    define.amd = {};
    // The header shares the first line, so that line numbers hold.
    const script = evaluate(`(function(define,require){${text.replace(/^#!/, "//")}\n})`, url);
    script.call(self, define, argument(module, "require"));
    // A library that names itself, as jQuery does, may be asked for by any id.
    register(module, (value) => value, named[1] ? [] : named);
  };

  /** Gives a module its factory. A factory has the effects, so that they come in order. */
  const interpret = async (module: Module, text: string, url: string, bytes: ArrayBuffer) => {
    const [id, prefix] = split(module.id);
    const handler = own(options.handlers, prefix);
    const shim = own(options.shim, id) as Shim | undefined;
    let value: unknown = text;
    let factory: Factory = () => value;
    // A bundle may have brought it meanwhile.
    if (module.factory) return;
    module.uri = url;
    if (handler) value = await handler(text, { url, bytes });
    else if (prefix == "json") value = JSON.parse(text);
    else if (prefix == "css") factory = () => applyCss(text, url);
    else if (prefix == "package") factory = await preparePackage(id, JSON.parse(text), options);
    else if (prefix == "html") value = () => firstElement(text);
    else if (prefix) {
      if (prefix != "text") fail("no handler for " + prefix);
    } else if (!shim && /(^|[^.\w])define\s*\(/.test(text)) runAmd(module, text, url);
    else {
      // It runs later, too late to try the next URL if it turns out to be some host's error page.
      if (/^\s*<(?!!--)/.test(text)) fail("HTML, not a script");
      factory = (...values) => {
        // Read from inside the script, where its `const` and `class` are in scope too.
        const exported = evaluate(text + "\n;()=>" + shim?.exports, url);
        return shim?.init?.apply(self, values) ?? exported();
      };
    }
    register(module, factory);
  };

  const shimDeps = (id: string) => {
    const shim = own(options.shim, id);
    return Array.isArray(shim) ? shim : shim?.deps;
  };

  const gather = async (id: string, seen: Set<string>, failures: Failure[]) => {
    const module = get(id);
    if (SPECIAL.includes(id) || module.started || seen.has(id)) return;
    const gatherDeps = () => all(module.deps ?? [], (dep) => gather(dep, seen, failures));
    seen.add(id);
    module.state = "pending";
    module.deps ??= shimDeps(id);
    const early = gatherDeps();
    if (!module.factory) {
      const failed = await (module.fetch ??= fetchFirst(
        id,
        options,
        locate(id, options),
        own(options.integrity, id),
        (...file) => interpret(module, ...file),
      ));
      module.fetch = undefined;
      if (!module.factory) {
        module.state = "failed";
        failures.push(...failed);
      }
    }
    await gatherDeps();
    await early;
  };

  const run = (id: string, failures: Failure[]): boolean | undefined => {
    const module = get(id);
    const deps = module.deps!;
    if (module.factory && !module.started && !failures.some((failure) => failure.id == id)) {
      module.started = true;
      module.exports = deps.includes("exports") || deps.includes("module") ? {} : undefined;
      try {
        const missing = deps.filter((dep) => !run(dep, failures));
        if (missing[0]) fail("needs " + missing);
        const value = module.factory.apply(
          module.exports,
          deps.map((dep) => argument(module, dep)),
        );
        if (value !== undefined) module.exports = value;
        module.state = "loaded";
      } catch (cause) {
        module.started = false;
        module.state = "failed";
        failures.push({ id, url: module.uri, cause });
      }
    }
    return SPECIAL.includes(id) || module.started;
  };

  const load = async (ids: readonly string[], parent: Module = { id: "" }) => {
    const failures: Failure[] = [];
    const seen = new Set<string>();
    ids = ids.map((id) => absolute(id, parent.id));
    await all(ids, (id) => gather(id, seen, failures));
    ids.map((id) => run(id, failures));
    if (failures[0]) {
      const lines = failures.map(({ id, url, cause }) => `\n${id} (${url}): ${cause}`);
      throw Object.assign(Error("Could not load:" + lines.join("")), { failures });
    }
    return ids.map((id) => argument(parent, id));
  };

  /** What `module` receives for a dependency. */
  const argument = (module: Module, id: string): unknown => {
    const require = (ids: string | string[], done?: Factory, failed?: Factory) => {
      if (typeof ids != "string") return load(ids, module).then((all) => done?.(...all), failed);
      ids = absolute(ids, module.id);
      const failures: Failure[] = [];
      if (run(ids, failures)) return argument(module, ids);
      throw failures[0]?.cause ?? Error(ids + " is not loaded");
    };
    require.toUrl = (path: string) => locate("text!" + absolute(path, module.id), options)[0];
    return [require, module.exports, module, get(id).exports].at(SPECIAL.indexOf(id));
  };

  for (const [id, value] of Object.entries(options.modules ?? {})) register(get(id), () => value);

  return [load, modules, options] as const;
};
