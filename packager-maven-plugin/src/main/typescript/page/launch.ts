// Starts the package that its script element names: a URL, or the JSON element before it.
import { createLoader, type Intercept, type Package } from "../require/require";

const script = document.currentScript as HTMLScriptElement;
const url = script.dataset.package;

if (url) {
  fetchPackage(url).then(
    // In a task of its own, so that what the app throws is an error, not a rejection.
    (pkg) => queueMicrotask(() => withLateListeners(() => run(pkg))),
    (error: Error) => {
      const hint =
        location.protocol == "file:" ? " Serve this folder, or open the single-file page." : "";
      const message = document.body.appendChild(document.createElement("p"));
      message.role = "alert";
      message.textContent = `This page could not load ${url} (${error.message}).${hint}`;
      throw error;
    },
  );
} else {
  run(JSON.parse(script.previousElementSibling!.textContent!) as Package);
}

async function fetchPackage(url: string): Promise<Package> {
  const response = await fetch(url);
  if (!response.ok) throw Error(`HTTP ${response.status}`);
  const pkg = (await response.json()) as Package | null;
  if (!pkg?.distribution) throw Error("not a package");
  return pkg;
}

function run(pkg: Package) {
  // An app with several pages has an entry point for each.
  const entry = script.dataset.entry;
  // Only the development server's script sets this.
  const loader = createLoader(
    Reflect.get(self, Symbol.for("packager.hot")) as Intercept | undefined,
  );
  if (entry) loader.generateFor(pkg)("/" + entry);
  else loader.loadPackage(pkg);
}

/**
 * The package may arrive after the page's own events. An app that waits for one of them while it
 * starts is called all the same, as it is in the single-file page and in an optimized one.
 */
function withLateListeners(start: () => void) {
  const prototype = EventTarget.prototype;
  const add = prototype.addEventListener;
  const late = new EventTarget();
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  const past = [
    navigation?.domContentLoadedEventStart && "DOMContentLoaded",
    navigation?.loadEventStart && "load",
  ];
  const onload = window.onload;
  const redirect: typeof add = function (this: EventTarget | undefined, type, ...rest) {
    const target = this ?? window;
    add.call(
      (target == window || target == document) && past.includes(type) ? late : target,
      type,
      ...rest,
    );
  };
  prototype.addEventListener = redirect;
  try {
    start();
  } finally {
    // An app may have wrapped ours, which from now on only passes calls through.
    if (prototype.addEventListener == redirect) prototype.addEventListener = add;
    if (window.onload != onload) late.addEventListener("load", window.onload as EventListener);
    for (const type of past.splice(0)) if (type) late.dispatchEvent(new Event(type));
  }
}
