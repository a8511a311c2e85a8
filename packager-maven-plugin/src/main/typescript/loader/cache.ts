// Files kept between visits. Storage is optional: nothing here rejects.
import type { CachePolicy } from "./api";

/** A file's bytes, its URL after redirects, and when it was fetched. */
export type Copy = [bytes: ArrayBuffer, url: string, time: number];

type Label = [url: string, time: number, policy: CachePolicy];

let name: string | undefined;

/** The number is the format of the entries. The page's folder keeps apps on one origin apart. */
const withCache = async <T>(work: (cache: Cache) => Promise<T>) => {
  try {
    return await work(await caches.open((name ??= "packager-loader-1 " + new Request(".").url)));
  } catch {
    return undefined;
  }
};

const labelOf = (response: Response) =>
  JSON.parse(decodeURI(response.headers.get("label")!)) as Label;

// With no lifetime this compares to NaN, which is false.
const expired = (time: number, policy: CachePolicy) => Date.now() >= time + policy.lifetime!;

export const read = (url: string, policy: CachePolicy) =>
  withCache(async (cache) => {
    // A missing entry throws, which gives nothing too.
    const response = (await cache.match(url))!;
    const [address, time, stored] = labelOf(response);
    if (stored.version == policy.version && !expired(time, policy)) {
      return [await response.arrayBuffer(), address, time] as Copy;
    }
  });

/** A cache lists its keys oldest first, so writing at each use puts the least recently used first. */
export const write = (url: string, [bytes, ...origin]: Copy, policy: CachePolicy) =>
  withCache(async (cache) => {
    for (const victim of [url, ...(await cache.keys())]) {
      await cache.delete(victim);
      try {
        const label = encodeURI(JSON.stringify([...origin, policy]));
        return await cache.put(url, new Response(bytes, { headers: { label } }));
      } catch (error) {
        if ((error as Error).name != "QuotaExceededError") return;
      }
    }
  });

export const remove = (url: string) => withCache((cache) => cache.delete(url));

export const clear = (onlyExpired?: boolean) =>
  withCache(async (cache) => {
    for (const key of await cache.keys()) {
      const [, time, policy] = labelOf((await cache.match(key))!);
      if (!onlyExpired || expired(time, policy)) await cache.delete(key);
    }
  });
