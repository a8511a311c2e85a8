// The site's sw.js. Each tab is served from the version that it started on; see docs/offline.md.
import { allClients, answer, mayBeOurs } from "./answer";
import { install, storeRemoteScripts } from "./download";
import { askServer } from "./gate";
import { retire } from "./retire";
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

worker.addEventListener("install", (event) => {
  // Open tabs keep their version under any worker, so there is no need to wait for them to close.
  void worker.skipWaiting();
  event.waitUntil(install(built));
});

worker.addEventListener("activate", (event) => event.waitUntil(adoptTabs().catch(ignore)));

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const isNavigation = request.mode == "navigate";
  // A login returns to what was last asked for, which may be the browser's own check of this script.
  if (isNavigation && request.url == location.href + "?continue")
    return event.respondWith(Promise.resolve(Response.redirect(scope)));
  if (!mayBeOurs(request, built)) return;
  if (!isNavigation) return event.respondWith(answer(event));

  const server = askServer(request);
  const ready = isPage(request.url) ? updated() : undefined;
  const response = server.inTime.then(async (refusal) => refusal ?? (await ready, answer(event)));
  event.respondWith(response);
  event.waitUntil(
    server.whenever
      .then((refusal) => (refusal || !isPage(request.url) ? undefined : maintain(event, response)))
      .catch(ignore),
  );
});

/** The tab of a first visit began without a worker, and may need a chunk after the next deploy. */
async function adoptTabs() {
  const version = await store.current();
  for (const { id, url } of await allClients()) {
    if (version?.find(url) && !(await store.pinned(id))) await store.pin(id, version);
  }
  await clients.claim();
  await deleteCaches(CACHE);
}

/** Lets even an immediate reload get the deploy that the load before it discovered. */
async function updated() {
  if (!update || !(await store.current())) return;
  await Promise.race([update, new Promise((resolve) => setTimeout(resolve, UPDATE_WAIT))]);
}

/** What follows each load of the page, without holding it up. */
async function maintain({ resultingClientId }: FetchEvent, response: Promise<Response>) {
  await response.catch(ignore);
  const outcome = await (update = checkForUpdate().catch(ignore));
  // Once the new page exists, the one that it replaces no longer holds on to its version.
  await clients.get(resultingClientId ?? "");
  if (outcome == "gone") return retire();
  await store.sweep();
  // A remote script's host may have been down when the version was stored.
  const version = await store.current();
  if (version) await storeRemoteScripts(version, false);
}
