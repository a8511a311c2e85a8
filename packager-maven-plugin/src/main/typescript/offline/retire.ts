import { deleteCaches, ignore, worker } from "./scope";
import * as store from "./store";

/** Deletes what was stored and removes the worker, unless an open tab still runs on a version. */
export async function retire() {
  await store.remove("current").catch(ignore);
  if (await store.sweep().catch(ignore)) return;
  await deleteCaches().catch(ignore);
  // Not awaited: it queues behind an update, which Chromium may put off until a page has loaded,
  // and that page may be waiting for this worker to activate.
  worker.registration.unregister().catch(ignore);
}
