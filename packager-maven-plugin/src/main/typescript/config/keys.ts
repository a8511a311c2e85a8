// Lists what a config sets, for AllowList.java to judge.
import { asStandIn } from "./stand-in";

const DEEPEST = 5;

/**
 * A path such as `build.minify=false` for each value, and for each item of a list.
 *
 * @param whole the paths whose insides are not listed, since they may be large or secret
 */
export function keys(value: unknown, whole: RegExp, path = ""): string[] {
  if (value == undefined) return [];
  if (whole.test(path) || path.split(".").length > DEEPEST) return [path];
  if (asStandIn(value)) return [path + "=(of a library)"];
  if (Array.isArray(value)) return value.flatMap((item) => keys(item, whole, path));
  if (typeof value == "function" || value instanceof RegExp) return [path];
  if (typeof value != "object") return [`${path}=${String(value).slice(0, 40)}`];
  return Object.entries(value).flatMap(([key, inner]) =>
    keys(inner, whole, path ? `${path}.${key}` : key),
  );
}
