import type { Package, Require } from "../require/require";
import { adopt } from "./adopt";

/** The URL of a worker's script that runs one module of the package. */
export = (require: Require, pkg: Package, page: string, key: string): string => {
  if (typeof Blob == "undefined") return key;
  const start = `(${adopt})(${JSON.stringify(page)});require(${JSON.stringify(key)})`;
  const script = require.packageWrapper({ ...pkg, source: undefined }, start);
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
};
