// The sw.js of a site without a worker. It replaces an installed one, serves the tabs that started
// on a stored version until the last has gone, and then removes itself.
import { answer, mayBeOurs } from "./answer";
import { retire } from "./retire";
import { ignore, worker } from "./scope";
import * as store from "./store";

worker.addEventListener("install", (event) => {
  void worker.skipWaiting();
  // The old worker may answer one more navigation. With no current version, it asks the server.
  event.waitUntil(store.remove("current").catch(ignore));
});

worker.addEventListener("activate", (event) => event.waitUntil(retire()));

worker.addEventListener("fetch", (event) => {
  if (event.request.mode == "navigate") {
    // Once the new page exists, the one that it replaces no longer holds on to its version.
    event.waitUntil(worker.clients.get(event.resultingClientId ?? "").then(retire));
  } else if (mayBeOurs(event.request)) {
    event.respondWith(answer(event));
  }
});
