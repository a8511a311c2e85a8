import type { CachePolicy, Failure, Options } from "./api";
import { type Copy, read, remove, write } from "./cache";
import { fail } from "./common";
import { cachePolicy } from "./locate";

/** By URL, then by what is asked of it. All configurations share it. */
const downloads: Record<string, Record<string, Promise<Copy>>> = {};

/** As in a browser, only the strongest algorithm counts. But a value with none matches nothing. */
const matches = async ([bytes]: Copy, integrity: string) => {
  const bits = [512, 384, 256].find((bits) => integrity.includes(`sha${bits}-`));
  if (!bits) return !integrity;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-" + bits, bytes));
  return integrity.includes(`sha${bits}-` + btoa(String.fromCharCode(...digest)));
};

/** Gives a file, from the network at most once. */
const download = (url: string, timeout = 30_000, integrity = "", policy?: CachePolicy) => {
  // Whoever asks again, or has a cache of their own, does not want what the HTTP cache holds.
  const cache = policy || downloads[url] ? "no-cache" : "default";
  const get = async () => {
    let copy = policy && (await read(url, policy));
    if (!copy || !(await matches(copy, integrity))) {
      const response = await fetch(url, {
        cache,
        signal: timeout ? AbortSignal.timeout(timeout) : null,
        // A page on plain http cannot compute a hash, so there the browser checks it.
        integrity: crypto.subtle ? "" : integrity,
      });
      if (!response.ok) fail("HTTP " + response.status);
      copy = [await response.arrayBuffer(), response.url, Date.now()];
      if (crypto.subtle && !(await matches(copy, integrity))) fail("integrity mismatch");
    }
    if (policy) await write(url, copy, policy);
    return copy;
  };
  return ((downloads[url] ??= {})[integrity + policy?.version] ??= get());
};

/** Makes the next download of a URL ask the server. */
export const forget = (url: string, policy?: CachePolicy) => {
  downloads[url] = {};
  return policy && remove(url);
};

/** Tries the URLs in order until `use` accepts one. Gives the failures if it accepts none. */
export const fetchFirst = async (
  id: string,
  options: Options,
  urls: string[],
  integrity: string | undefined,
  use: (text: string, url: string, bytes: ArrayBuffer) => unknown,
) => {
  const failures: Failure[] = [];
  const policy = cachePolicy(id, options);
  for (const url of urls) {
    try {
      const [bytes, address] = await download(url, options.timeout, integrity, policy);
      await use(new TextDecoder().decode(bytes), address, bytes);
      return [];
    } catch (cause) {
      failures.push({ id, url, cause });
      await forget(url, policy);
    }
  }
  return failures;
};
