// A server that wants a login must be heard, however well the stored copy would do.
import { deleteCaches, ignore, worker } from "./scope";
import * as store from "./store";

/** How long a load waits for the server, before it starts on the stored copy. */
const PATIENCE = 2000;

/** Unregistered, so that the browser does not ask for sw.js, which a server would take for the page to return to. */
async function leave() {
  await store.remove("current").catch(ignore);
  await deleteCaches().catch(ignore);
  worker.registration.unregister().catch(ignore);
}

async function refusal(request: Request): Promise<Response | undefined> {
  const response = await fetch(request).catch(ignore);
  const isRefused = response?.status == 401 || response?.status == 403;
  if (!response || !(isRefused || response.type == "opaqueredirect"))
    return void response?.body?.cancel().catch(ignore);
  if (isRefused || !(await leadsToItself(request.url))) await leave();
  return response;
}

/** Some hosts only tidy an address, from /a.html to /a, or from /index.html to /. */
async function leadsToItself(url: string): Promise<boolean> {
  const tidy = (address: string) =>
    address.replace(/[?#].*/, "").replace(/(\/index)?\.html$|\/$/, "");
  if (!/\.html([?#]|$)/.test(url)) return false;
  const followed = await fetch(url, { headers: { Accept: "application/json, */*" } }).catch(ignore);
  return !!followed?.ok && tidy(followed.url) == tidy(url);
}

/**
 * Asks the server for a page. `inTime` gives its 401, 403 or redirect; if that comes too late, the
 * next load gets it.
 */
export function askServer(request: Request) {
  const whenever = refusal(request);
  const tooLate = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE));
  return { whenever, inTime: Promise.race([whenever, tooLate]) };
}
