// Served in the place of any service worker. A worker left by an earlier site on this port would
// answer from its cache for ever; the browser's check for an update gets this one, which leaves.
interface WorkerScope {
  addEventListener(
    type: string,
    listener: (event: { waitUntil(work: Promise<unknown>): void }) => void,
  ): void;
  skipWaiting(): Promise<void>;
  registration: ServiceWorkerRegistration;
  clients: {
    matchAll(options: object): Promise<{ url: string; navigate(url: string): Promise<unknown> }[]>;
  };
}

const worker = self as unknown as WorkerScope;

async function leave() {
  // Only pages that the old worker served: a page that has just registered this one is fresh.
  const pages = await worker.clients.matchAll({ type: "window" });
  await worker.registration.unregister();
  for (const page of pages) page.navigate(page.url).catch(() => {});
}

worker.addEventListener("install", () => void worker.skipWaiting());
worker.addEventListener("activate", (event) => event.waitUntil(leave()));

export {};
