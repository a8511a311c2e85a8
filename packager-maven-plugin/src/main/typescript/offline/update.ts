import { install } from "./download";
import { ignore, worker } from "./scope";
import * as store from "./store";
import { type Manifest, Version } from "./version";

const TIMEOUT = 10_000;

/**
 * Stores the version that the server's sw.js describes, unless it is the current one. A browser
 * looks for a new worker too, but at its leisure, which may be after the next load.
 */
export async function checkForUpdate(): Promise<"gone" | undefined> {
  const signal = AbortSignal.timeout?.(TIMEOUT);
  // Spring Security does not return from a login to a request for JSON.
  const headers = { Accept: "application/json, */*" };
  const response = await fetch(location.href, {
    cache: "no-cache",
    signal,
    headers,
    redirect: "manual",
  });
  // Browsers keep a worker whose script is gone, which would keep a deleted site alive.
  if (response.status == 404 || response.status == 410) {
    await store.remove("current").catch(ignore);
    return "gone";
  }
  if (!response.ok) return;

  const json = /^const MANIFEST_1=([^\n]*);$/m.exec(await response.text())?.[1];
  if (json) {
    const manifest = JSON.parse(json) as Manifest;
    if (manifest.id != (await store.current())?.id) await install(new Version(manifest));
  } else {
    // A worker of another kind or format is to take over. Until it has, the server answers.
    await store.remove("current");
    worker.registration.update().catch(console.warn);
  }
}
