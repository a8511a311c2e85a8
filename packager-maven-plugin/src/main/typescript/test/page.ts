// The test page. A person sees Mocha's report; the plugin, if it drives the browser, gets events.
import { makeLegacy } from "../page/legacy";
import type { Package } from "../require/require";
import { captureConsole } from "./console";
import { Harness } from "./harness";
import type { Event, Plan } from "./protocol";
import { loadRemoteScript } from "./remote";
import { sourceFrames } from "./stack";

const { stringify } = JSON;
const page = globalThis as { packagerReport?: (json: string) => void };
const send = page.packagerReport;
delete page.packagerReport;

const data = document.getElementById("packager-tests")!;
const { pkg, plan } = JSON.parse(data.textContent!) as { pkg: Package; plan: Plan };
data.remove();
if (pkg.packager?.settings?.legacyBrowser) makeLegacy();

const deferred: (() => void)[] = [];
const channel = new MessageChannel();
channel.port1.onmessage = () => deferred.shift()!();

function defer(run: () => void) {
  deferred.push(run);
  channel.port2.postMessage(0);
}

const results = document.getElementById("mocha")!;

function keepResults() {
  if (!results.isConnected) document.body.prepend(results);
}

class SourceReporter extends Mocha.reporters.HTML {
  constructor(runner: Mocha.Runner, options?: Mocha.MochaOptions) {
    keepResults();
    runner.on("fail", (_test, error: Error) => {
      const frames = sourceFrames(pkg, String(error.stack));
      Reflect.set(error, "stack", [error.message, ...frames].join("\n"));
    });
    // A test may empty the body.
    runner.on("test end", keepResults).on("suite end", keepResults);
    super(runner, options);
  }
}

const report = (event: Event) => send?.(stringify(event));
const harness = new Harness(pkg, plan, {
  report,
  defer,
  reporter: send ? undefined : SourceReporter,
});
if (send) captureConsole(report);

/** Waits for the other listeners, since a test may expect the error and cancel it. */
function unlessCancelled(event: globalThis.Event, handle: () => void) {
  defer(() => event.defaultPrevented || handle());
}

addEventListener("error", (event) => {
  // The browser reports this as an error, though nothing was thrown and nothing is lost.
  if (!event.error && event.message?.startsWith("ResizeObserver loop")) return;
  unlessCancelled(event, () => harness.uncaught(event.error ?? Error(event.message)));
});
addEventListener("unhandledrejection", (event) =>
  unlessCancelled(event, () => harness.fail("unhandled rejection", event.reason)),
);

void (async () => {
  for (const script of plan.remoteScripts) {
    const title = `loading ${script.urls[0]}`;
    await loadRemoteScript(script, document, () => harness.begin(title)).catch((error: unknown) =>
      harness.fail(title, error),
    );
  }
  harness.run();
})();
