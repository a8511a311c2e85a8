// Runs each `js demo` block of a page against the package, and shows its result below it. A demo
// has a frame of its own, so that the package's styles and globals leave the page alone.
import { makeLegacy } from "../page/legacy";
import { createLoader, type Loader, type Package } from "../require/require";
import { describe } from "./describe";

interface RemoteScript {
  urls: string[];
  integrity?: string;
}

type Realm = Window & typeof globalThis;

const script = document.currentScript as HTMLScriptElement;
const settings = JSON.parse(script.dataset.settings!) as {
  packageUrl: string;
  remoteScripts: RemoteScript[];
};

async function fetchPackage(): Promise<string> {
  if (location.protocol == "file:") {
    throw Error("A demo cannot load its package from disk. Run mvn packager:serve.");
  }
  const url = new URL(settings.packageUrl, script.src);
  const response = await fetch(url);
  if (!response.ok) throw Error(`Cannot load ${url}: HTTP ${response.status}`);
  return response.text();
}

async function openFrame(figure: HTMLElement): Promise<Realm> {
  const frame = document.createElement("iframe");
  frame.title = "Demo";
  frame.srcdoc = "<!doctype html>";
  await new Promise((resolve) => {
    frame.onload = resolve;
    figure.append(frame);
  });
  const realm = frame.contentWindow as Realm;
  const { documentElement: root, head, body } = realm.document;
  // The package's code expects the addresses of the app's page.
  head.append(Object.assign(document.createElement("base"), { href: new URL("..", script.src) }));
  root.style.cssText = "color-scheme: light dark; font-family: system-ui, sans-serif";
  body.style.cssText = "margin: 0; display: flow-root";
  new realm.ResizeObserver(() => {
    frame.style.height = `${body.scrollHeight}px`;
    frame.classList.toggle("filled", body.scrollHeight > 0);
  }).observe(body);
  return realm;
}

async function loadScript(realm: Realm, { urls, integrity }: RemoteScript): Promise<void> {
  for (const src of urls) {
    const element = realm.document.createElement("script");
    Object.assign(element, { src }, integrity && { integrity, crossOrigin: "anonymous" });
    const loaded = await new Promise((resolve) => {
      element.onload = () => resolve(true);
      element.onerror = () => resolve(false);
      realm.document.head.append(element);
    });
    if (loaded) return;
  }
  throw Error(`Cannot load ${urls.join(" or ")}`);
}

/** Gives the value of the last statement; code that awaits has none, and may `return` one. */
function compile(realm: Realm, code: string) {
  let body = `return eval(${JSON.stringify(code)})`;
  try {
    new realm.Function(code);
  } catch {
    body = `return (async () => {${code}\n})()`;
  }
  return new realm.Function("require", "PACKAGE", body);
}

async function run(figure: HTMLElement, packageText: Promise<string>): Promise<void> {
  const code = figure.textContent;
  const output = document.createElement("output");
  const print = (values: unknown[], className = "") => {
    const textContent = values.map((v) => (typeof v == "string" ? v : describe(v))).join(" ");
    output.append(Object.assign(document.createElement("samp"), { textContent, className }));
  };
  try {
    const [text, realm] = await Promise.all([packageText, openFrame(figure)]);
    figure.append(output);
    realm.addEventListener("error", (event) => print([event.error ?? event.message], "error"));
    realm.addEventListener("unhandledrejection", (event) => print([event.reason], "error"));
    for (const level of ["log", "info", "warn", "error"] as const) {
      realm.console[level] = (...values: unknown[]) => print(values, level);
    }
    const pkg = realm.JSON.parse(text) as Package;
    if (pkg.packager?.settings?.legacyBrowser) realm.eval(`(${makeLegacy})()`);
    for (const remote of settings.remoteScripts) await loadScript(realm, remote);

    const loader = realm.eval(`(${createLoader})()`) as Loader;
    const require = loader.generateFor(pkg, figure.dataset.module);
    const result: unknown = await compile(realm, code)(require, pkg);
    if (result instanceof realm.Node) {
      if (!result.isConnected) realm.document.body.append(result);
    } else if (result !== undefined) {
      print([result]);
    }
  } catch (error) {
    figure.append(output);
    print([error], "error");
  }
}

const packageText = fetchPackage();
for (const figure of document.querySelectorAll<HTMLElement>("figure.demo")) {
  void run(figure, packageText);
}
