// The tests in the embedded engine: the functions that the plugin's EngineHost calls.
// The timers come first, because Mocha keeps the ones that it finds when it loads.
import { runNextTimer } from "./timers";
import type { Package } from "../require/require";
import { captureConsole } from "./console";
import { Harness } from "./harness";
import type { Event, Plan } from "./protocol";

const { setTimeout } = globalThis;
const { stringify } = JSON;
const engine = globalThis as { packagerReport?: (json: string) => void };
const send = engine.packagerReport!;
delete engine.packagerReport;

const report = (event: Event) => send(stringify(event));
captureConsole(report);

let harness: Harness;

const entryPoints = {
  packagerPrepare(json: string) {
    const { pkg, plan } = JSON.parse(json) as { pkg: Package; plan: Plan };
    harness = new Harness(pkg, plan, { report, defer: (run) => void setTimeout(run) });
  },
  packagerBegin: (title: string) => harness.begin(title),
  packagerFail: (title: string, message: string) => harness.fail(title, Error(message)),
  packagerRun: () => harness.run(),
  packagerTick: () => String(runNextTimer((thrown) => harness.uncaught(thrown))),
  packagerRejected: (reason: unknown) => harness.fail("unhandled rejection", reason),
};

for (const [name, value] of Object.entries(entryPoints)) {
  Object.defineProperty(globalThis, name, { value });
}
