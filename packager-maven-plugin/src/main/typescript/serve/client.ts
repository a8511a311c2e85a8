// The first script of each page that the development server sends. It reloads the page after a
// build, and shows a failed build's errors.
import { showErrors } from "./overlay";

interface State {
  /** Names the last build that succeeded. */
  version: string;
  errors: string[];
}

const script = document.currentScript as HTMLScriptElement;
const eventsUrl = new URL("events", script.src);
const pageVersion = script.dataset.version;
script.remove();

let events: EventSource | undefined;

// A browser allows six connections to a host, so hidden tabs give theirs up. The server opens each
// connection with the present state, and so a tab catches up when it is shown.
function listenWhileVisible() {
  events?.close();
  if (document.hidden) return;
  events = new EventSource(eventsUrl);
  events.onmessage = ({ data }) => {
    const { version, errors } = JSON.parse(data) as State;
    if (version != pageVersion && !errors.length) location.reload();
    else showErrors(errors);
  };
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
  listenWhileVisible();
  document.addEventListener("visibilitychange", listenWhileVisible);
  // It fails where the browser allows no workers, and then there are none to remove.
  removeServiceWorkers().catch(() => {});
}
