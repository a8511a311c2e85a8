import { CACHE, ignore } from "./scope";
import * as store from "./store";
import type { RemoteScript, SiteFile, Version } from "./version";

const PARALLEL_DOWNLOADS = 6;
const REMOTE_TIMEOUT = 30_000;
/** A remote script with no integrity may change, so a deploy renews a copy older than this. */
const REMOTE_LIFETIME = 24 * 3600_000;
/** How long a version may fail to download before the one it replaces is given up. */
const PATIENCE = 3600_000;
const STORED_AT = "packager-stored-at";

/** The server, not the storage, is at fault. */
class Unavailable extends Error {}

/** A copy that can answer any request: one that was redirected could not answer a navigation. */
function copy(body: ArrayBuffer, original: Response) {
  const headers = new Headers(original.headers);
  for (const name of ["content-encoding", "transfer-encoding", "vary"]) headers.delete(name);
  headers.set("content-length", String(body.byteLength));
  // Or the browser's memory cache would hand this file to a page of the next version.
  headers.set("cache-control", "no-cache");
  headers.set(STORED_AT, String(Date.now()));
  return new Response(body, { headers });
}

async function sha256(bytes: ArrayBuffer) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

async function fetchExactly(file: SiteFile, url: string, cache: RequestCache) {
  try {
    const response = await fetch(url, { cache });
    const body = await response.arrayBuffer();
    return response.ok && (await sha256(body)) == file.sha256 ? copy(body, response) : undefined;
  } catch {
    return undefined;
  }
}

async function storeFile(file: SiteFile) {
  // The page has often just put the file in the HTTP cache. If that copy or a CDN's is of another
  // deploy, a URL that neither has seen gets past them.
  const response =
    (await fetchExactly(file, file.url, "force-cache")) ??
    (await fetchExactly(file, file.url + "?sha256=" + file.sha256, "reload"));
  if (!response) throw new Unavailable(`${file.url} is missing, or is not the file that was built`);
  await store.put(file.key, response);
}

async function storeFiles(version: Version) {
  const stored = new Set(await store.keys());
  const byKey = new Map([...version.files.values()].map((file) => [file.key, file]));
  const queue = [...byKey.values()].filter(({ key }) => !stored.has(key));
  const failures: unknown[] = [];
  const drain = async () => {
    for (let file; !failures.length && (file = queue.pop());) {
      await storeFile(file).catch((error) => failures.push(error));
    }
  };
  await Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, drain));
  if (failures.length) throw failures[0];
}

async function fetchRemote({ url, integrity }: RemoteScript) {
  const signal = AbortSignal.timeout?.(REMOTE_TIMEOUT);
  try {
    const response = await fetch(url, { integrity, signal });
    return response.ok ? copy(await response.arrayBuffer(), response) : undefined;
  } catch {
    // Without CORS the answer is opaque, which a script tag accepts unless it checks integrity.
    return integrity ? undefined : fetch(url, { mode: "no-cors", signal }).catch(ignore);
  }
}

async function storeRemote(addresses: RemoteScript[], renew: boolean) {
  const copies = await Promise.all(addresses.map(({ key }) => store.get(key)));
  const usable = (stored: Response | undefined) =>
    stored &&
    (!renew ||
      addresses[0]!.integrity ||
      Date.now() - Number(stored.headers.get(STORED_AT)) < REMOTE_LIFETIME);
  if (copies.some(usable)) return;
  for (const address of addresses) {
    const response = await fetchRemote(address);
    if (!response) continue;
    await store.put(address.key, response);
    // An opaque answer may be an error page, which would send the page on to the next address.
    if (response.type != "opaque") return;
  }
}

/** Stores the remote scripts that can be had. Another host's outage must not hold a deploy back. */
export const storeRemoteScripts = (version: Version, renew: boolean) =>
  Promise.all(
    version.remoteScripts.map((addresses) =>
      storeRemote(
        addresses.filter(({ url }) => version.find(url)?.key.startsWith("remote/")),
        renew,
      ).catch(ignore),
    ),
  );

/**
 * Stores a version whole and makes it the current one. Rejects if it is worth another try. If it
 * cannot be stored at all, no version is current, so that visitors are not left on an old one.
 */
async function storeVersion(version: Version) {
  const earlier = await store.read<store.Pending>("pending");
  const since = earlier?.since ?? Date.now();
  try {
    await store.write("pending", { id: version.id, since });
    await store.write("version/" + version.id, version.manifest);
    await Promise.all([storeFiles(version), storeRemoteScripts(version, true)]);
    await store.write("current", version.id);
    await store.remove("pending");
  } catch (error) {
    if (error instanceof Unavailable && Date.now() - since < PATIENCE) throw error;
    console.warn("This site will not work offline:", error);
    await store.remove("current").catch(ignore);
  }
}

/** The old worker and the new one both install a deploy. Taking turns, they download it once. */
export async function install(version: Version) {
  await (navigator.locks?.request(CACHE, () => storeVersion(version)) ?? storeVersion(version));
}
