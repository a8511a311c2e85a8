// A package runner that fits the loader's size, for pages that have none: optimized ones, and
// other people's. It resolves as require.ts does, but has no source maps.
import type { Module, ModuleFile, Package } from "../require/require";

/** Refers to nothing outside itself, because `packageWrapper` copies its text. */
function createRunner() {
  const modules = new WeakMap<ModuleFile, Module>();

  const own = <T>(table: Record<string, T> | undefined, key: string) =>
    Object.hasOwn(table ?? {}, key) ? table![key] : undefined;

  const packageWrapper = (pkg: Package, code: string) =>
    `;(function(PACKAGE){var require=(${createRunner})()(PACKAGE);\n${code}\n})` +
    `(JSON.parse(${JSON.stringify(JSON.stringify(pkg)).replaceAll("<", "\\x3c")}));`;

  const requireFrom = (pkg: Package, folder = "") => {
    const require = (id: string | Package): unknown => {
      const other = typeof id == "string" ? own(pkg.dependencies, id) : id;
      if (other) {
        other.name ??= other == id ? "ROOT" : (id as string);
        return requireFrom(other)("/" + (other.entryPoint || "main"));
      }
      const name = id as string;
      const parts: string[] = [];
      const start = name[0] == "." ? folder : name[0] == "/" ? "" : "node_modules";
      for (const part of (start + "/" + name).split("/")) {
        if (part == "..") parts.pop();
        else if (part && part != ".") parts.push(part);
      }
      const path = parts.join("/");
      const key = [path, [...parts, "index"].join("/"), path.replace(/\.\w+(\.md)?$/, "")].find(
        (key) => own(pkg.distribution, key),
      );
      if (!key) throw Error(`Could not find ${name} in ${pkg.name}/${folder}`);

      const file = pkg.distribution![key]!;
      if (!modules.has(file)) {
        const module = { path: key.replace(/\/?[^/]*$/, ""), exports: {} };
        modules.set(file, module);
        try {
          (0, eval)(
            "(function(require,module,exports,global,PACKAGE,__filename,__dirname){" +
              file.content!.replace(/^#!/, "//") +
              "\n})\n//# sourceURL=" +
              encodeURI(pkg.name + "/" + key),
          ).call(
            module,
            requireFrom(pkg, module.path),
            module,
            module.exports,
            self,
            pkg,
            key,
            module.path,
          );
        } catch (error) {
          modules.delete(file);
          throw error;
        }
      }
      return modules.get(file)!.exports;
    };
    require.packageWrapper = packageWrapper;
    require.executePackageWrapper = (pkg: Package) => packageWrapper(pkg, "require(PACKAGE)");
    return require;
  };
  return requireFrom;
}

export const runPackage: (pkg: Package) => unknown = createRunner()({});
