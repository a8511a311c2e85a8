/** A compiled module in a package's `distribution`. */
export interface ModuleFile {
  content?: string;
  /** The file in `source` that `mappings` leads back to. */
  sourcePath?: string;
  mappings?: string;
  /** The module as a function, in an optimized script, where nothing may be evaluated. */
  run?: (this: Module, ...context: unknown[]) => void;
}

export interface Package {
  source?: Record<string, { content: string }>;
  distribution?: Record<string, ModuleFile>;
  dependencies?: Record<string, Package>;
  entryPoint?: string;
  name?: string;
  scopedName?: string;
  /** What Packager recorded about its build. */
  packager?: { layout?: string; settings?: { legacyBrowser?: boolean } };
}

export interface Module {
  /** The module's folder. */
  path: string;
  exports: unknown;
}

interface Wrappers {
  /** Returns a script that runs `code` with the package as `PACKAGE`, and a `require` for it. */
  packageWrapper(pkg: Package, code: string): string;
  /** Returns a script that runs the package's entry point. */
  executePackageWrapper(pkg: Package): string;
}

export type Require = ((id: string | Package) => unknown) & Wrappers;

export interface Loader extends Wrappers {
  /** Returns the `require` that the module `from` sees, or one at the package's root. */
  generateFor(pkg: Package, from?: string): Require;
  /** Runs the package's entry point and returns its exports. */
  loadPackage(pkg: Package): unknown;
}

/** The loader's own parts, for the development server and the tests. */
export interface Internals {
  modules: WeakMap<Package, Map<string, Module>>;
  generateFor: Loader["generateFor"];
  load(pkg: Package, key: string): unknown;
  evaluate(pkg: Package, key: string, file: ModuleFile): NonNullable<ModuleFile["run"]>;
}

/** Answers each `require` of a module in the loader's place. */
export type Intercept = (pkg: Package, key: string, from: string, loader: Internals) => unknown;

/** Refers to nothing outside itself, because `packageWrapper` copies its text. */
export function createLoader(intercept?: Intercept): Loader {
  const modules = new WeakMap<Package, Map<string, Module>>();
  const extension =
    /\.([cm]?[jt]sx?|(lit)?coffee|civet|[jc]son|css|styl|html|jadelet|haml(et)?)(\.md)?$/i;

  // A module or a dependency may be called "constructor".
  const own = <T>(table: Record<string, T> | undefined, key: string): T | undefined =>
    table && {}.hasOwnProperty.call(table, key) ? table[key] : undefined;

  const folderOf = (path: string) => path.replace(/\/?[^/]*$/, "");

  const generateFor = (pkg: Package, from = ""): Require => {
    pkg.name ??= "ROOT";
    pkg.scopedName ??= "ROOT";

    const require = (id: string | Package): unknown => {
      if (typeof id == "object") return loadPackage(id);

      const relative = /^\.\.?(\/|$)/.test(id);
      const bare = !relative && id[0] != "/";
      const dependency = bare && own(pkg.dependencies, id);
      if (dependency) {
        dependency.name ??= id;
        dependency.scopedName ??= pkg.scopedName + ":" + id;
        return loadPackage(dependency);
      }

      const parts: string[] = [];
      for (const part of (
        (bare ? "node_modules" : relative ? folderOf(from) : "") +
        "/" +
        id
      ).split("/")) {
        if (part == "..") parts.pop();
        else if (part && part != ".") parts.push(part);
      }
      const path = parts.join("/");
      const index = [...parts, "index"].join("/");
      const candidates = /(^|\/)\.{0,2}$/.test(id)
        ? [index, path]
        : [path, path.replace(extension, ""), index];
      const key = candidates.find((candidate) => own(pkg.distribution, candidate));
      if (key)
        return intercept
          ? intercept(pkg, key, from, { modules, generateFor, load, evaluate })
          : load(pkg, key);

      const problem = bare ? `Package "${id}" not found` : `Could not find file "${id}"`;
      const error = Error(`${problem}, required by ${pkg.scopedName}/${from}`);
      throw Object.assign(error, { code: "MODULE_NOT_FOUND" });
    };
    return Object.assign(require, wrappers);
  };

  const load = (pkg: Package, key: string): unknown => {
    const cache = modules.get(pkg) ?? new Map<string, Module>();
    modules.set(pkg, cache);
    let module = cache.get(key);
    if (!module) {
      const file = pkg.distribution![key]!;
      const run = file.run ?? evaluate(pkg, key, file);
      // Cached before it runs, so that a cycle sees the exports so far.
      cache.set(key, (module = { path: folderOf(key), exports: {} }));
      let finished;
      try {
        run.call(
          module,
          generateFor(pkg, key),
          module,
          module.exports,
          globalThis,
          pkg,
          key,
          module.path,
        );
        finished = true;
      } finally {
        if (!finished) cache.delete(key);
      }
    }
    return module.exports;
  };

  const evaluate = (pkg: Package, key: string, { content, sourcePath, mappings }: ModuleFile) => {
    const name = pkg.scopedName + "/" + key;
    if (content == null) throw Error(`Malformed package: ${name} has no content`);
    const source = mappings && own(pkg.source, sourcePath!);
    const map = source && {
      version: 3,
      sources: ["packager:///" + pkg.scopedName + "/" + sourcePath],
      sourcesContent: [source.content],
      names: [],
      mappings,
    };
    // The header shares the first line, so that line numbers hold. Indirect eval is sloppy.
    return (0, eval)(
      "(function(require,module,exports,global,PACKAGE,__filename,__dirname){" +
        content.replace(/^#!/, "//") +
        "\n})\n//# sourceURL=" +
        encodeURI(name) +
        (map
          ? "\n//# sourceMappingURL=data:application/json;charset=utf-8," +
            encodeURIComponent(JSON.stringify(map))
          : ""),
    ) as NonNullable<ModuleFile["run"]>;
  };

  const loadPackage = (pkg: Package) => generateFor(pkg)("/" + (pkg.entryPoint || "main"));

  const wrappers: Wrappers = {
    // The script is often pasted into a page, where "<" could end it. In an object literal a key
    // called "__proto__" would be lost, so the package travels as JSON text.
    packageWrapper: (pkg, code) =>
      `;(function(PACKAGE,Require){var require=Require.generateFor(PACKAGE);\n${code}\n})` +
      `(JSON.parse(${JSON.stringify(JSON.stringify(pkg)).replace(/</g, "\\u003c")}),(${createLoader})());`,
    executePackageWrapper: (pkg) => wrappers.packageWrapper(pkg, "Require.loadPackage(PACKAGE)"),
  };

  return { generateFor, loadPackage, ...wrappers };
}
