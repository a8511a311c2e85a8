// Runs each test file in a frame of its own, so that it has fresh modules, globals and DOM.
import type { Package } from "../require/require";
import type { Event } from "../test/protocol";
import { loadRemoteScript } from "../test/remote";
import type { Job, VitestPlan } from "./plan";

const page = globalThis as { packagerReport?: (json: string) => void };
const send = page.packagerReport;
const data = document.getElementById("packager-tests")!;
const { pkg, plan } = JSON.parse(data.textContent!) as { pkg: Package; plan: VitestPlan };
const runner = document.getElementById("packager-frame")!.textContent!;
let lastId = 0;

/** For a person who has opened the page. */
function show(event: Event) {
  if (event.type != "result") return;
  const { module, title, problem, skipped } = event;
  const line = document.body.appendChild(document.createElement("pre"));
  line.style.whiteSpace = "pre-wrap";
  line.style.color = problem ? "#b91c1c" : skipped ? "#71717a" : "#15803d";
  line.textContent =
    `${problem ? "✗" : skipped ? "–" : "✓"} ${module}: ${title}` +
    (problem ? `\n    ${problem.message.replaceAll("\n", "\n    ")}` : "");
}

const report = (event: Event) => (send ? send(JSON.stringify(event)) : show(event));

/** From a server it is a real page at the root, and so has a history and can be kept from leaving. */
async function openFrame() {
  const frame = document.createElement("iframe");
  frame.style.cssText = "position:fixed;inset:0;width:1024px;height:768px;border:0;background:#fff";
  const loaded = () => new Promise((resolve) => (frame.onload = resolve));
  if (send) frame.src = "/.packager/frame.html";
  else frame.srcdoc = "<!doctype html>";
  const opened = loaded();
  document.body.append(frame);
  await opened;
  const inside = frame.contentWindow as Window & typeof globalThis;
  if (send) inside.history.replaceState(null, "", "/");
  inside.focus();
  const left = loaded().then(() => Promise.reject(Error("a test has left the page")));
  return { frame, inside, left };
}

function clearStorage() {
  localStorage.clear();
  sessionStorage.clear();
  for (const cookie of document.cookie.split("; ").filter(Boolean))
    document.cookie = `${cookie.split("=")[0]}=; max-age=0; path=/`;
}

async function runFile(module: Job["module"]) {
  const nextId = () => ++lastId;
  const step = { module: module.key, title: `loading ${module.key}` };
  report({ type: "begin", timeout: 0, id: nextId(), declared: " ", ...step });
  const { frame, inside, left } = await openFrame();
  try {
    for (const script of plan.remoteScripts) await loadRemoteScript(script, inside.document);
    inside.eval(runner);
    const run = Reflect.get(inside, Symbol.for("packager.run")) as (job: Job) => Promise<void>;
    await Promise.race([run({ pkg, module, settings: plan.settings, report, nextId }), left]);
  } catch (error) {
    const { name = "Error", message = String(error), stack = "" } = Object(error);
    report({ type: "result", id: nextId(), millis: 0, problem: { name, message, stack }, ...step });
  }
  frame.remove();
  // From disk, every other file shares this storage.
  if (send) clearStorage();
}

void (async () => {
  for (const module of plan.modules) await runFile(module);
  report({ type: "end" });
})();
