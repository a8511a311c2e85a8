// The module "packager/loader", where the page's own loader runs packages.
import type { Package } from "../require/require";
import { createApi } from "./loader";

declare const module: { exports: unknown };
declare const require: (pkg: Package) => unknown;

module.exports = createApi((pkg) => require(pkg));
