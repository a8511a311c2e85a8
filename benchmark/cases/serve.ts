import { EventEmitter, once } from "node:events";
import http from "node:http";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import type { Bench } from "../bench";
import { write } from "../files";
import { race, type Contender } from "../measure";
import { checkSite } from "../page";
import { start } from "../process";
import { count, type Result } from "../report";
import { esbuild, maven, packager } from "../tools";
import { typeScriptApp, typeScriptEdit } from "../workload";

const PATIENCE = 120_000;

export async function waitForUrl(server: ReturnType<typeof start>): Promise<string> {
  for (const end = Date.now() + PATIENCE; Date.now() < end;) {
    if (server.output().includes("[ERROR]")) throw Error(server.output());
    const port = /http:\/\/(?:localhost|127\.0\.0\.1):(\d+)\//.exec(server.output())?.[1];
    if (port) return `http://127.0.0.1:${port}/`;
    await Promise.race([server.done, sleep(50)]);
  }
  throw Error(`The server printed no URL:\n${server.output()}`);
}

/** Listens as a page does, and gives a function that waits for the next signal to reload. */
async function listen(url: string): Promise<() => Promise<unknown>> {
  const signals = new EventEmitter();
  const next = () => once(signals, "reload", { signal: AbortSignal.timeout(PATIENCE) });
  const [stream] = (await once(http.get(`${url}.packager/events`), "response")) as [
    http.IncomingMessage,
  ];
  let shown = "";
  createInterface(stream)
    // The stream breaks off when the server is stopped.
    .on("error", () => {})
    .on("line", (line) => {
      if (!line.startsWith("data:")) return;
      const { version, errors } = JSON.parse(line.slice(5)) as {
        version: string;
        errors: string[];
      };
      if (version != shown && !errors.length) signals.emit("reload");
      shown = version;
    });
  // The server opens with its present state.
  await next();
  return next;
}

/** Checks a copy, since Chromium never prints a page that holds an event stream open. */
async function checkServed(bench: Bench, url: string, sum: number): Promise<void> {
  const copy = bench.folder("served");
  for (const name of ["index.html", "main.json"]) {
    write(copy, { [name]: await (await fetch(url + name)).text() });
  }
  await checkSite(bench, copy, sum);
}

export async function serve(bench: Bench): Promise<Result> {
  const modules = bench.scaled(1000);
  const app = typeScriptApp(modules);
  const project = packager(bench, app);
  await project.setUp();
  const server = start(project.folder, maven(bench, "packager:serve", "-Dpackager.port=0"));
  try {
    const url = await waitForUrl(server);
    const nextReload = await listen(url);
    let edits = 0;
    const ours: Contender = {
      name: "Packager, from a save to the reload signal",
      attempt() {
        const done = nextReload();
        project.update(typeScriptEdit(modules, ++edits));
        return { pid: server.child.pid, done };
      },
      check: () => checkServed(bench, url, app.sum + edits),
    };
    const timings = await race(bench, { ours, peer: esbuild(bench, app) });
    const value = timings.ours.median / timings.peer.median;
    return {
      title: `one save among ${count(modules)} modules`,
      timings,
      ratios: [{ name: "Packager / esbuild alone", value, target: 0.25 }],
    };
  } finally {
    server.child.kill();
    await Promise.allSettled([server.done]);
  }
}
