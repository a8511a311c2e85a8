// packager/loader: loads code that was not there at build time.
/* eslint-disable @typescript-eslint/no-explicit-any -- only the caller knows what a module exports */

/** How long a copy in Cache Storage is good for. */
export interface CachePolicy {
  /** A copy stored under another version is fetched again. */
  version?: string | number;
  /** In milliseconds. By default a copy does not expire. */
  lifetime?: number;
}

/** Describes a script that does not call `define`. */
export interface Shim {
  /** The modules that must run before it. */
  deps?: string[];
  /** The global that is its value, such as `"Chart"` or `"jQuery.fn.slider"`. */
  exports?: string;
  /** Runs after the script, with the values of `deps`. What it returns replaces `exports`. */
  init?(...deps: any[]): unknown;
}

/** Turns the file of a `prefix!path` into the module's value, or a promise of it. */
export type Handler = (text: string, file: { url: string; bytes: ArrayBuffer }) => unknown;

/** A configuration. Calls with equal options share their modules; other calls have their own. */
export interface Options {
  /** The folder that ids and relative paths start from. By default, the page's. */
  base?: string;
  /** Where ids are, by longest prefix. A list is tried in order. */
  paths?: Record<string, string | string[]>;
  /** Modules that are already loaded, by id. */
  modules?: Record<string, unknown>;
  /** Plain scripts, by id. A list stands for `{ deps }`. */
  shim?: Record<string, Shim | string[]>;
  /** Subresource Integrity values, by id. */
  integrity?: Record<string, string>;
  /** Milliseconds for each URL: 30,000 by default, and 0 for no limit. */
  timeout?: number;
  /** Keeps files in Cache Storage for later visits. */
  cache?: boolean | CachePolicy;
  /** Exceptions to `cache`, by longest prefix. */
  cacheByPrefix?: Record<string, boolean | CachePolicy>;
  /** More prefixes, by name without the `!`. */
  handlers?: Record<string, Handler>;
  /** Where `package!user/repo:ref` is: `https://{user}.github.io/{repo}/{ref}.json` by default. */
  pagesUrl?: string;
}

export interface Failure {
  id: string;
  url?: string;
  cause: unknown;
}

/** What `load` rejects with. */
export interface LoadError extends Error {
  /** Every module that failed, once for each URL that was tried. */
  failures: Failure[];
}

/** Loads a module and all that it needs. */
export function load<T = any>(id: string, options?: Options): Promise<T>;
/** Loads modules in parallel, and gives their values in the same order. */
export function load<T extends unknown[] = any[]>(
  ids: readonly string[],
  options?: Options,
): Promise<T>;

/** The ids in each state, in one configuration or in all. */
export function status(options?: Options): Record<"pending" | "loaded" | "failed", string[]>;

/** Forgets a module and its cached copy, in one configuration or in all, so that it loads afresh. */
export function unload(id: string, options?: Options): Promise<void>;

/** Deletes the cached copy of one id or URL, or with no argument, every copy of this app. */
export function clearCache(id?: string, options?: Options): Promise<void>;

/** Deletes the cached copies whose lifetime is over. */
export function clearExpired(): Promise<void>;
