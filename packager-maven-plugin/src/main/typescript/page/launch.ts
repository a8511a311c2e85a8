// Starts the package that its script element names: a URL, or the JSON element before it.
import { createLoader, type Intercept, type Package } from "../require/require";
import { holdLateListeners } from "./late";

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

function withLateListeners(start: () => void) {
  const release = holdLateListeners();
  try {
    start();
  } finally {
    release();
  }
}
