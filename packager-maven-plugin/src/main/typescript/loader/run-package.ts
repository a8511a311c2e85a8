// A package runner that fits the stand-alone script. It resolves as require.ts does, but has no
// source maps and no `packageWrapper`.
import type { Module, ModuleFile, Package } from "../require/require";
import { compile, fail, folderOf, normalize, own } from "./common";

const modules = new WeakMap<ModuleFile, Module>();

export const runPackage = (pkg: Package, name = "ROOT"): unknown => {
  pkg.name ??= name;
  return requireFrom(pkg, "")("/" + (pkg.entryPoint || "main"));
};

const requireFrom = (pkg: Package, from: string) => (id: string | Package) => {
  if (typeof id != "string") return runPackage(id);
  const dependency = own(pkg.dependencies, id);
  if (dependency) return runPackage(dependency, id);

  const folder = id[0] == "." ? folderOf(from) : id[0] == "/" ? "." : "node_modules/";
  const path = normalize(folder + id);
  const index = path.replace(/\/?$/, path && "/") + "index";
  const key =
    [path, index, path.replace(/\.\w+(\.md)?$|\/$/, "")].find((key) =>
      own(pkg.distribution, key),
    ) ?? fail(`Could not find "${id}", required by ${pkg.name}/${from}`);
  const file = pkg.distribution![key]!;
  if (!modules.has(file)) {
    const module = { path: folderOf(key).slice(0, -1), exports: {} };
    modules.set(file, module);
    try {
      compile(
        "require,module,exports,global,PACKAGE,__filename,__dirname",
        file.content!,
        encodeURI(pkg.name + "/" + key),
      ).call(module, requireFrom(pkg, key), module, module.exports, self, pkg, key, module.path);
    } catch (error) {
      modules.delete(file);
      throw error;
    }
  }
  return modules.get(file)!.exports;
};
