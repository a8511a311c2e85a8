// packager-loader.js, for any page. It is an ES module, so that it needs no global.
import { createApi } from "./loader";
import { runPackage } from "./run-package";

export const { load, status, unload, clearCache, clearExpired } = createApi(runPackage);
