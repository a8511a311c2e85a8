// The site's sw.js. Each tab is served from the version that it started on; see docs/offline.md.
import { install, storeRemoteScripts } from "./download";
import { slice } from "./range";
import { CACHE, deleteCaches, type FetchEvent, ignore, retire, scope, worker } from "./scope";
import * as store from "./store";
import { isPage, type Manifest, Version } from "./version";

/** The plugin declares it above this script. */
declare const MANIFEST: Manifest;

/** How long a load waits for an update that an earlier load began. */
const UPDATE_WAIT = 5000;

const { registration, clients } = worker;
const built = new Version(MANIFEST);
let update: Promise<unknown> | undefined;
let repair: Promise<unknown> | undefined;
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

/** The tab of a first visit began without a worker, and may need a chunk after the next deploy. */
async function adoptTabs() {
  const version = await store.current();
  for (const { id, url } of await clients.matchAll({ includeUncontrolled: true, type: "all" })) {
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
  const [version, client] = await Promise.all([store.current(), clients.get(clientId)]);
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

/** Settles when the worker being installed, if any, has succeeded or failed. */
function installed() {
  const next = registration.installing;
  return next?.state == "installing"
    ? new Promise((resolve) => next.addEventListener("statechange", resolve))
    : undefined;
}

/** Lets even an immediate reload get the deploy that the load before it discovered. */
function updated() {
  return new Promise((resolve) => {
    setTimeout(resolve, UPDATE_WAIT);
    Promise.resolve(update).then(installed).then(resolve, resolve);
  });
}

async function checkForUpdate() {
  try {
    await registration.update();
  } catch {
    // Browsers keep a worker whose script is gone, which would keep a deleted site alive.
    const { status } = await fetch(location.href, { cache: "no-store" });
    if (status == 404 || status == 410) {
      await retire();
      return "retired";
    }
  }
}

/** What follows each load of the page, without holding it up. */
async function maintain({ resultingClientId }: FetchEvent, response: Promise<Response>) {
  await response.catch(ignore);
  // Browsers check by themselves too, but only some seconds later.
  const outcome = await (update = checkForUpdate().catch(() => "offline"));
  if (outcome == "retired") return;
  // Once the new page exists, the one that it replaces no longer holds on to its version.
  await clients.get(resultingClientId ?? "");
  await store.sweep();
  if (outcome == "offline" || registration.installing || registration.waiting) return;
  await (repair ??= fillGaps().finally(() => (repair = undefined)));
}

/** Storage may have been cleared or full, and a remote script's host may have been down. */
async function fillGaps() {
  const version = await store.current();
  await (version ? storeRemoteScripts(version, false) : install(built));
}
