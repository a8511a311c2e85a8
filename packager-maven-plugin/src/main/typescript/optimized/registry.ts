// Runs, inside an optimized script, the modules that need the real loader: CommonJS sources and
// nested packages. They arrive as functions, so nothing is evaluated.
import { createLoader, type ModuleFile, type Package } from "../require/require";

const loader = createLoader();

export default (root: Package) => ({
  /** Adds a module to the package that a list of dependency names leads to. */
  define(names: string[], key: string, run: NonNullable<ModuleFile["run"]>) {
    const { distribution } = names.reduce((pkg, name) => pkg.dependencies![name]!, root);
    if (!Object.hasOwn(distribution!, key)) {
      Object.defineProperty(distribution, key, { value: {}, enumerable: true });
    }
    Object.defineProperty(distribution![key], "run", { value: run });
  },
  require: loader.generateFor(root),
});
