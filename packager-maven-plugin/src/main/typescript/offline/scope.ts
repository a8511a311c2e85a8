// What we use of a service worker's global scope. TypeScript's own "webworker" library cannot
// share a program with "dom".

interface ExtendableEvent {
  waitUntil(work: Promise<unknown>): void;
}

export interface FetchEvent extends ExtendableEvent {
  request: Request;
  clientId: string;
  /** The page or worker that this request starts. */
  resultingClientId?: string;
  respondWith(response: Promise<Response>): void;
}

interface Client {
  id: string;
  url: string;
}

interface WorkerScope {
  registration: ServiceWorkerRegistration;
  clients: {
    /** Waits for a client that is still being created. */
    get(id: string): Promise<Client | undefined>;
    matchAll(options: { includeUncontrolled: boolean; type: "all" }): Promise<Client[]>;
    claim(): Promise<void>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate", listener: (event: ExtendableEvent) => void): void;
  addEventListener(type: "fetch", listener: (event: FetchEvent) => void): void;
}

export const worker = self as unknown as WorkerScope;

/** The URL of the page's folder. */
export const scope = worker.registration.scope;

/** The number is the format of the entries. The scope keeps refs and apps on one origin apart. */
export const CACHE = "packager-site-1 " + scope;

export const ignore = () => undefined;

/** Deletes this scope's caches, in whatever format, but for the one named. */
export async function deleteCaches(except?: string) {
  for (const name of await caches.keys()) {
    const ours = /^packager-site-\d+ (.*)/.exec(name)?.[1] == scope;
    if (ours && name != except) await caches.delete(name);
  }
}
