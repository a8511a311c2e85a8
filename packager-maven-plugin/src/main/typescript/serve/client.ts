// The first script of each page that the development server sends. After a build it swaps the modules
// that have changed or reloads the page, and it shows a failed build's errors.
import * as hot from "./hot";
import { showErrors } from "./overlay";
import type { Modules, State } from "./protocol";
import { watchForReact } from "./react";
import { swapSheets } from "./sheets";

const script = document.currentScript as HTMLScriptElement;
const eventsUrl = new URL("events", script.src);
let pageVersion = script.dataset.version!;
const hasEntries = "entries" in script.dataset;
script.remove();

let events: EventSource | undefined;

/** What the last update threw. It stands until the next build. */
let thrown: string[] = [];

/** Says whether the page needs no reload. */
function swap(modules: Modules): boolean {
  if (hasEntries) return (swapSheets(), true);
  try {
    thrown = [];
    return hot.update(modules);
  } catch (error) {
    console.error(error);
    thrown = [String(Object(error).stack ?? error).replace(/\n.*\.packager\/client\.js.*/g, "")];
    return true;
  }
}

function follow({ version, errors, update, early }: State) {
  if (version != pageVersion && !errors.length) {
    const isKnownToThrow = thrown.length && update && hot.has(update.modules);
    if (update?.from != pageVersion || !(isKnownToThrow || swap(update.modules)))
      return location.reload();
    pageVersion = version;
  }
  // The build before may have read this save already.
  if (early && version == pageVersion && !hot.has(early)) swap(early);
  if (errors.length) showErrors("The build failed", errors);
  else showErrors("The update threw an error", thrown);
}

// A browser allows six connections to a host, so hidden tabs give theirs up. The server opens each
// connection with the present state, and so a tab catches up when it is shown.
function listenWhileVisible() {
  events?.close();
  if (document.hidden) return;
  eventsUrl.searchParams.set("since", pageVersion);
  events = new EventSource(eventsUrl);
  events.onmessage = ({ data }) => follow(JSON.parse(data) as State);
}

/** A frame in one of our own pages reloads with that page. */
function isInOurPage() {
  try {
    return !!frameElement;
  } catch {
    return false;
  }
}

async function removeServiceWorkers() {
  for (const registration of await navigator.serviceWorker.getRegistrations()) {
    await registration.unregister();
  }
}

if (!isInOurPage()) {
  if (!hasEntries) watchForReact();
  Object.defineProperty(self, Symbol.for("packager.hot"), { value: hot.intercept });
  listenWhileVisible();
  document.addEventListener("visibilitychange", listenWhileVisible);
  // It fails where the browser allows no workers, and then there are none to remove.
  removeServiceWorkers().catch(() => {});
}
