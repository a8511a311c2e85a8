// The site's sw.js. Each tab is served from the version that it started on; see docs/offline.md.
import { install, storeRemoteScripts } from "./download";
import { slice } from "./range";
import { CACHE, deleteCaches, type FetchEvent, ignore, scope, worker } from "./scope";
import * as store from "./store";
import { checkForUpdate } from "./update";
import { isPage, type Manifest, Version } from "./version";

/** The plugin declares it above this script. The number is its format. */
declare const MANIFEST_1: Manifest;

/** How long a load waits for an update that an earlier load began. */
const UPDATE_WAIT = 5000;

const { clients } = worker;
const built = new Version(MANIFEST_1);
let update: Promise<unknown> | undefined;
let versionsAreRead = false;

store.readVersions().then(() => (versionsAreRead = true), ignore);

worker.addEventListener("install", (event) => {
  // Open tabs keep their version under any worker, so there is no need to wait for them to close.
  void worker.skipWaiting();
  event.waitUntil(install(built));
});

worker.addEventListener("activate", (event) => event.waitUntil(adoptTabs().catch(ignore)));

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method != "GET" || !mayBeOurs(request)) return;
  if (request.mode != "navigate" || !isPage(request.url)) return event.respondWith(answer(event));

  const response = updated().then(() => answer(event));
  event.respondWith(response);
  event.waitUntil(maintain(event, response).catch(ignore));
});

const allClients = () => clients.matchAll({ includeUncontrolled: true, type: "all" });

/** The tab of a first visit began without a worker, and may need a chunk after the next deploy. */
async function adoptTabs() {
  const version = await store.current();
  for (const { id, url } of await allClients()) {
    if (version?.find(url) && !(await store.pinned(id))) await store.pin(id, version);
  }
  await clients.claim();
  await deleteCaches(CACHE);
}

/** Must be decided at once. The browser handles all else as if there were no worker. */
function mayBeOurs({ url, mode }: Request) {
  if ([built, ...store.versions.values()].some((version) => version.find(url))) return true;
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

async function answer(event: FetchEvent) {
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

/** Lets even an immediate reload get the deploy that the load before it discovered. */
async function updated() {
  if (!update || !(await store.current())) return;
  await Promise.race([update, new Promise((resolve) => setTimeout(resolve, UPDATE_WAIT))]);
}

/** What follows each load of the page, without holding it up. */
async function maintain({ resultingClientId }: FetchEvent, response: Promise<Response>) {
  await response.catch(ignore);
  await (update = checkForUpdate().catch(ignore));
  // Once the new page exists, the one that it replaces no longer holds on to its version.
  await clients.get(resultingClientId ?? "");
  await store.sweep();
  // A remote script's host may have been down when the version was stored.
  const version = await store.current();
  if (version) await storeRemoteScripts(version, false);
}
