import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { write } from "../../../benchmark/files";
import { run } from "../../../benchmark/process";
import { hasStyle, holds, type Page, shows } from "./browser";
import { assertSameFiles, edit, read, sha256 } from "./files";
import { type Machines, NODEJS, type Project } from "./machines";
import type { Program } from "./wine";

const APP = { ".": "wine/app" };
const SITE = "target/packager/site";
const PRICES = "src/lazy parts/Prices.tsx";
const TEAL = "rgb(0, 128, 128)";
const NO_TYPES = "-Dpackager.typeCheck=false";

/** Each line depends on another compiler or convention. */
async function appWorks(page: Page): Promise<void> {
  await shows(page, "Café à Paris");
  await shows(page, "./labels/fresh.ts is fresh");
  await shows(page, "The worker says 42");
  await shows(page, "A crêpe is 3 €");
  await shows(page, "Made with Vue");
  await holds(page, "document.images[0].naturalWidth == 48");
  await hasStyle(page, "h1", "fontSize", "30px");
  await hasStyle(page, "h1", "color", TEAL);
  await hasStyle(page, "b", "color", TEAL);
  await hasStyle(page, "button", "borderTopWidth", "3px");
  await page.click("button");
  await shows(page, "Ordered 1");
}

function assertSameOutputs({ linux, windows }: Project): void {
  assertSameFiles(path.join(windows, SITE), path.join(linux, SITE));
  const outputs = (project: string) =>
    fs
      .readdirSync(path.join(project, "target"))
      .filter((name) => /\.(html|json)$/.test(name))
      .map((name) => `${name} ${sha256(path.join(project, "target", name))}`);
  assert.equal(outputs(linux).length, 2);
  assert.deepEqual(outputs(windows), outputs(linux));
}

/** React, Vue, Sass and Tailwind by our builder: from clean, and then unchanged. */
export async function app(machines: Machines): Promise<void> {
  const project = machines.project("app", APP);
  const build = () => machines.onWindows(project, ["package", NO_TYPES]).succeeds();
  await machines.onLinux(project, "package", NO_TYPES);
  const log = await build();
  assert.match(log, /Build: Packager, with no Node\.js/);
  assertSameOutputs(project);
  await machines.openSite("app", path.join(project.windows, SITE), appWorks);
  const single = pathToFileURL(path.join(project.windows, "target/shop-1.0.0.html"));
  await machines.open("app-single-file", single.href, appWorks);

  assert.match(await build(), /Up to date/);
}

/** The native TypeScript finds the libraries' types, and an error at its place. */
export async function types(machines: Machines): Promise<void> {
  const project = machines.project("types", APP);
  await machines.onLinux(project, "packager:check");
  await machines.onWindows(project, ["packager:check"]).succeeds();
  edit(path.join(project.windows, "src/App.tsx"), "useState(0)", "useState<number>('0')");
  const log = await machines.onWindows(project, ["packager:check"]).fails();
  assert.match(log, /src\/App\.tsx:9:46: .*'string' is not assignable/);
}

/** The standard layout, with CoffeeScript, Civet, Stylus, templates, docs and a Mocha test. */
export async function standard(machines: Machines): Promise<void> {
  const project = machines.project("standard", {
    ".": "projects/templates",
    "src/main/web/cart.ts": "projects/daily-loop/src/main/web/cart.ts",
    "src/test/web/cart.ts": "projects/daily-loop/src/test/web/cart.ts",
    "src/test/web/prices.json": "projects/daily-loop/src/test/web/prices.json",
  });
  const words = ["package", "-Dpackager.browser=none"];
  await machines.onLinux(project, ...words);
  assert.match(await machines.onWindows(project, words).succeeds(), /Tests run: 2, Failures: 0/);
  assertSameOutputs(project);
  await machines.openSite("standard", path.join(project.windows, SITE), async (page) => {
    await page.fill("input", "Zoë");
    await shows(page, "Hello, ZOË!");
    await hasStyle(page, "li", "color", "rgb(6, 69, 173)");
  });
}

export async function jar(machines: Machines): Promise<void> {
  const project = machines.project("jar", {
    "src/main/frontend": "wine/app",
    "pom.xml": "wine/jar.pom.xml",
  });
  await machines.onLinux(project, "package", NO_TYPES);
  await machines.onWindows(project, ["package", NO_TYPES]).succeeds();
  const unpack = async (folder: string) => {
    const unpacked = fs.mkdtempSync(path.join(machines.scratch, "jar-"));
    fs.cpSync(path.join(folder, "target/shop-1.0.0.jar"), path.join(unpacked, "shop.jar"));
    await run(unpacked, ["jar", "-xf", "shop.jar"]);
    return path.join(unpacked, "META-INF/resources");
  };
  const site = await unpack(project.windows);
  assertSameFiles(site, await unpack(project.linux));
  await machines.openSite("jar", site, appWorks);
}

/** Downloads Node.js, installs with its npm, and runs the project's tsc, Vite and another script. */
export async function node(machines: Machines): Promise<void> {
  const project = machines.project("node", APP);
  const builder = "-Dpackager.builder=node";
  const maven = (...words: string[]) =>
    machines.onWindows(project, [builder, "-Dpackager.nodeVersion=22", ...words]).succeeds();
  await machines.onLinux(project, "validate");
  const log = await maven("package");
  assert.match(log, /Fetching Node\.js 22\.[^]*Installing the libraries with npm/);
  await machines.openSite("node", path.join(project.windows, SITE), appWorks);

  assert.match(await maven("package"), /Nothing has changed/);

  await maven("packager:run", "-Dpackager.script=report", "-Dpackager.arguments=--fix");
  assert.deepEqual(JSON.parse(read(project.windows, "report.json")), {
    platform: "win32",
    execPath: `C:\\users\\Zoë Smith\\.m2\\packager\\node\\win-x64\\${machines.nodeVersion}\\node.exe`,
    given: ["--fix"],
  });
}

/** The project's own tools run from the folder that Packager writes, and so does our builder. */
export async function nodeModules(machines: Machines): Promise<void> {
  const project = machines.project("node-modules", APP);
  const maven = (...words: string[]) => machines.onWindows(project, words).succeeds();
  await machines.onLinux(project, "package", NO_TYPES);
  assert.match(await maven("packager:node-modules"), /Wrote node_modules/);
  assert.match(await maven("packager:node-modules"), /node_modules is up to date/);
  await maven("package", NO_TYPES);
  assertSameOutputs(project);
  await machines.withNode(project, "node_modules\\.bin\\tsc.cmd").succeeds();
  await machines.withNode(project, "node_modules\\.bin\\vite.cmd", "build").succeeds();
  await machines.openSite("node-modules", path.join(project.windows, "dist"), appWorks);
}

async function served(maven: Program): Promise<string> {
  return (await maven.prints(/App: +(http:\S+)\n/))[1]!;
}

/** Each kind of save reaches the page, which keeps its state. */
export async function serve(machines: Machines): Promise<void> {
  const project = machines.project("serve", APP);
  const file = (name: string) => path.join(project.windows, name);
  await machines.onLinux(project, "compile", NO_TYPES);
  const maven = machines.onWindows(project, ["packager:serve", "-Dpackager.port=0", NO_TYPES]);
  try {
    await machines.open("serve", await served(maven), async (page) => {
      await appWorks(page);
      edit(file(PRICES), "3", "4");
      await shows(page, "A crêpe is 4 €");
      edit(file("src/styles/_colors.scss"), TEAL, "rgb(200, 0, 0)");
      await hasStyle(page, "h1", "color", "rgb(200, 0, 0)");
      // As an editor saves: beside the file, and then over it.
      fs.writeFileSync(file("src/App.tsx~"), read(file("src/App.tsx")).replace("Ordered", "Paid"));
      fs.renameSync(file("src/App.tsx~"), file("src/App.tsx"));
      await shows(page, "Paid 1");
      write(project.windows, { "src/labels/warm.ts": 'export default "warm";\r\n' });
      await shows(page, "./labels/warm.ts is warm");
    });
  } finally {
    await maven.kill();
  }
}

/** Vite's own server, on the Node.js of the PATH. */
export async function nodeServe(machines: Machines): Promise<void> {
  const project = machines.project("node-serve", APP);
  await machines.onLinux(project, "validate");
  const words = ["packager:serve", "-Dpackager.port=0", "-Dpackager.builder=node"];
  const maven = machines.onWindows(project, words, { WINEPATH: NODEJS });
  try {
    await machines.open("node-serve", await served(maven), async (page) => {
      await appWorks(page);
      edit(path.join(project.windows, PRICES), "3", "4");
      await shows(page, "A crêpe is 4 €");
    });
  } finally {
    await maven.kill();
  }
}
