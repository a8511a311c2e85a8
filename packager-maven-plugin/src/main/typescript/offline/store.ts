// All state is in one cache, because a worker may be stopped at any moment, and because an old and
// a new worker overlap:
//
//   file/HASH, remote/URL   content, shared by the versions
//   version/ID              a manifest
//   current                 the id of the newest version that is stored whole
//   pending                 the version being downloaded, and since when
//   client/ID               the id of the version that a tab or worker started on
import { CACHE, ignore, scope, worker } from "./scope";
import { type Manifest, Version } from "./version";

export interface Pending {
  id: string;
  since: number;
}

const PREFIX = scope + ".packager/";

/** Gives nothing if storage fails, so that the caller falls back on the network. */
export async function get(key: string) {
  try {
    return await caches.match(PREFIX + key, { cacheName: CACHE, ignoreVary: true });
  } catch {
    return undefined;
  }
}

export const put = async (key: string, response: Response) =>
  (await caches.open(CACHE)).put(PREFIX + key, response);

export const remove = async (key: string) =>
  (await caches.has(CACHE)) && (await caches.open(CACHE)).delete(PREFIX + key);

export const read = async <T>(key: string) =>
  (await get(key))?.json().catch(ignore) as Promise<T | undefined>;

export const write = (key: string, value: unknown) => put(key, new Response(JSON.stringify(value)));

export async function keys() {
  if (!(await caches.has(CACHE))) return [];
  const requests = await (await caches.open(CACHE)).keys();
  return requests.map(({ url }) => url.slice(PREFIX.length));
}

/** The versions read so far, by id. */
export const versions = new Map<string, Version>();

async function version(id: string | undefined) {
  if (!id) return undefined;
  if (!versions.has(id)) {
    const manifest = await read<Manifest>("version/" + id);
    if (manifest) versions.set(id, new Version(manifest));
  }
  return versions.get(id);
}

const under = (folder: string, all: string[]) =>
  all.filter((key) => key.startsWith(folder)).map((key) => key.slice(folder.length));

export const readVersions = async () => Promise.all(under("version/", await keys()).map(version));

export const current = async () => version(await read<string>("current"));

export const pinned = async (client: string) => version(await read<string>("client/" + client));

export const pin = (client: string, { id }: Version) => write("client/" + client, id).catch(ignore);

/**
 * Deletes what no open tab, nor the current or the pending version, has a use for. Tells whether
 * any open tab is on a stored version.
 */
export async function sweep() {
  // Listed first, so that whatever is written meanwhile stays.
  const all = await keys();
  const keep = new Set(["current", "pending"]);
  const live = [await version((await read<Pending>("pending"))?.id), await current()];
  for (const client of under("client/", await keys())) {
    if (await worker.clients.get(client)) {
      keep.add("client/" + client);
      live.push(await pinned(client));
    }
  }
  for (const used of new Set(live)) {
    if (used) for (const key of ["version/" + used.id, ...used.keys()]) keep.add(key);
  }
  await Promise.all(all.filter((key) => !keep.has(key)).map(remove));
  return under("client/", [...keep]).length > 0;
}
