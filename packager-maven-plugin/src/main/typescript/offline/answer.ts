// Answers each tab from the version that it started on.
import { slice } from "./range";
import { type FetchEvent, ignore, scope, worker } from "./scope";
import * as store from "./store";
import type { Version } from "./version";

let versionsAreRead = false;

store.readVersions().then(() => (versionsAreRead = true), ignore);

export const allClients = () => worker.clients.matchAll({ includeUncontrolled: true, type: "all" });

/** Must be decided at once. The browser handles all else as if there were no worker. */
export function mayBeOurs({ method, url, mode }: Request, built?: Version) {
  if (method != "GET") return false;
  if ([built, ...store.versions.values()].some((version) => version?.find(url))) return true;
  // A worker that has just been woken does not yet know the files of an old tab.
  return !versionsAreRead && mode != "navigate" && url.startsWith(scope);
}

async function versionFor({ request, clientId }: FetchEvent) {
  if (request.mode == "navigate") return store.current();
  const pinned = await store.pinned(clientId);
  if (pinned) return pinned;
  // The scope also holds the docs and the pages of other refs, which are none of our business.
  // `clients.get` would wait for a module worker to start, which may be waiting for this answer.
  const [version, all] = await Promise.all([store.current(), allClients()]);
  const client = all.find(({ id }) => id == clientId);
  return !client || !client.url.startsWith("http") || version?.find(client.url)
    ? version
    : undefined;
}

export async function answer(event: FetchEvent) {
  const { request, resultingClientId } = event;
  const version = await versionFor(event);
  const resource = version?.find(request.url);
  const stored = resource && (await store.get(resource.key));
  if (!version || !stored) return fetch(request);
  if (resultingClientId) await store.pin(resultingClientId, version);
  if (stored.type != "opaque") return slice(request, stored);
  // Nobody can tell whether an opaque copy is the script or an error page, so it is the last resort.
  return request.mode == "no-cors" ? fetch(request).catch(() => stored) : fetch(request);
}
