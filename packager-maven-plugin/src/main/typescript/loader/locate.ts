// From ids to URLs.
import type { CachePolicy, Options } from "./api";

/** Splits "css!a/b" into the handler's name, which may be absent, and the path. */
export const split = (id: string) =>
  /^(?:([\w-]+)!)?(.*)/.exec(id)! as string[] as [id: string, prefix: string, path: string];

/** Removes "." and "..", except those that lead out of the base. */
const normalize = (path: string): string => {
  const shorter = path.replace(/(^|\/)(\.|(?!\.\.\/)[^/]+\/\.\.)(\/+|$)/, "$1");
  return shorter == path ? path : normalize(shorter);
};

/** A relative id starts from the id of the module that names it, not from its URL. */
export const absolute = (id: string, parent: string) =>
  id.replace(
    /^([\w-]+!)?(\.\.?\/.*)/,
    (_, prefix = "", path) => prefix + normalize(split(parent)[2].replace(/[^/]*$/, "") + path),
  );

/** The value for the longest run of whole segments that starts the path, and the rest of it. */
const byPrefix = <T>(table: Record<string, T> = {}, path: string): [T?, string?] => {
  const key = Object.keys(table)
    .sort()
    .reverse()
    .find((key) => (path + "/").startsWith(key.replace(/\/?$/, "/")));
  return key ? [table[key], path.slice(key.length)] : [];
};

/** The URLs to try, in order. */
export const locate = (id: string, options: Options = {}) => {
  const [, prefix, path] = split(id);
  const [targets = path, rest = ""] = byPrefix(options.paths, path);
  return [targets].flat().map((target) => {
    target += rest;
    if (prefix == "package") {
      target = target.replace(/^([\w-]+)\/([\w.-]+):(.+)/, (_, user, repo, ref) =>
        (options.pagesUrl ?? "https://{user}.github.io/{repo}/{ref}.json")
          .replaceAll("{user}", user.toLowerCase())
          .replaceAll("{repo}", repo)
          .replaceAll("{ref}", encodeURIComponent(ref).replaceAll("%2F", "/"))
          // GitHub serves the repository user.github.io at the root of that host.
          .replace(/(\/[\w-]+\.github\.io)\1\//i, "$1/"),
      );
    }
    if (!prefix && !/\.c?js$|[?#]|^(data|blob):/.test(target)) target += ".js";
    try {
      return "" + new URL(target, new Request((options.base || ".").replace(/\/?$/, "/")).url);
    } catch {
      // Fetching it then fails, and is reported as any other failure is.
      return target;
    }
  });
};

export const cachePolicy = (id: string, { cache, cacheByPrefix }: Options) => {
  const [policy = cache] = byPrefix(cacheByPrefix, split(id)[2]);
  // Spreading `true` adds nothing.
  return policy ? { ...(cache as CachePolicy), ...(policy as CachePolicy) } : undefined;
};
