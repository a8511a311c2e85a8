// The module "packager/loader". Assigning the exports spares it esbuild's ES module helpers.
import type * as Api from "./api";
import { clearCache, clearExpired, load, status, unload } from "./loader";

declare const module: { exports: typeof Api };

module.exports = { load, status, unload, clearCache, clearExpired };
