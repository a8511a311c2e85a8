// The sw.js of a site without a worker. It replaces an installed one, and then removes itself.
import { deleteCaches, ignore, retire, worker } from "./scope";

worker.addEventListener("install", (event) => {
  void worker.skipWaiting();
  // The old worker may answer one more navigation. With nothing stored, it asks the server.
  event.waitUntil(deleteCaches().catch(ignore));
});

worker.addEventListener("activate", (event) => event.waitUntil(retire()));

// A page of the old version registers its worker as it loads, which can undo the removal.
worker.addEventListener("fetch", (event) => {
  if (event.request.mode == "navigate") event.waitUntil(retire());
});
