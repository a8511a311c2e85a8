// Builds what the plugin's jar carries for browsers and JavaScript engines. Each folder of
// src/main/typescript lists its outputs in bundles.json.
/// <reference types="node" />
import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/**
 * One output: `copy` names a file to take as it is, or as the default export of the module
 * `patch` changes it; anything else is an option of esbuild. Paths are relative to the plugin's folder.
 * @typedef {import("esbuild").BuildOptions & { copy?: string, patch?: string }} Bundle
 */

const SOURCES = "src/main/typescript";
const OUTPUT = "target/generated-resources/dev/packager/web";
const NOTICES = "target/generated-resources/META-INF/THIRD-PARTY-NOTICES.txt";

function installLibraries() {
  const installed = "node_modules/.installed-lock.json";
  const lock = fs.readFileSync("package-lock.json", "utf8");
  if (fs.existsSync(installed) && fs.readFileSync(installed, "utf8") === lock) return;
  execSync("npm ci --ignore-scripts --no-audit --no-fund", { stdio: "inherit" });
  fs.writeFileSync(installed, lock);
}

/**
 * @param {string} name
 * @param {Bundle} bundle
 * @returns {Promise<string[]>} the files that went into it
 */
async function write(name, { copy, patch, ...options }) {
  const outfile = path.join(OUTPUT, name);
  if (copy) {
    fs.cpSync(copy, outfile);
    if (patch) {
      const change = (await import(`./${patch}`)).default;
      fs.writeFileSync(outfile, change(fs.readFileSync(copy, "utf8")));
    }
    return [copy];
  }
  const esbuild = await import("esbuild");
  const defaults = { bundle: true, minify: true, target: "es2020", tsconfigRaw: {} };
  const { metafile } = await esbuild.build({ ...defaults, ...options, outfile, metafile: true });
  return Object.keys(metafile.inputs);
}

/** @param {string} folder a library in node_modules */
function notice(folder) {
  const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8"));
  const files = fs.readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  const texts = files.sort().map((file) => fs.readFileSync(`${folder}/${file}`, "utf8"));
  return [`== ${name} ${version} (${license})`, ...texts].join("\n\n");
}

/**
 * A line for each library of a lock that fits: its name, version and hash.
 * @param {string} lock
 * @param {RegExp} names
 */
function pinned(lock, names) {
  const { packages } = JSON.parse(fs.readFileSync(lock, "utf8"));
  return Object.entries(packages)
    .map(
      ([place, entry]) =>
        `${place.replace(/.*node_modules\//, "")} ${entry.version} ${entry.integrity}`,
    )
    .filter((line) => names.test(line));
}

/** What the plugin must know to reach npm's registry, and to trust the tools that it finds there. */
async function writeNpmFacts() {
  const { defaultUrl } = await import("registry-url");
  const tools = [
    ...pinned("package-lock.json", /^@esbuild\//),
    ...pinned("src/main/tools/package-lock.json", /^(@typescript\/|sass-embedded-|tailwindcss )/),
  ];
  fs.mkdirSync(`${OUTPUT}/npm`, { recursive: true });
  fs.writeFileSync(`${OUTPUT}/npm/registry.txt`, defaultUrl);
  fs.writeFileSync(`${OUTPUT}/npm/tools.txt`, tools.join("\n"));
}

installLibraries();
fs.rmSync(OUTPUT, { recursive: true, force: true });
await writeNpmFacts();
const inputs = await Promise.all(
  fs
    .readdirSync(SOURCES)
    .map((folder) => path.join(SOURCES, folder, "bundles.json"))
    .filter((file) => fs.existsSync(file))
    .flatMap((file) => Object.entries(JSON.parse(fs.readFileSync(file, "utf8"))))
    .map(([name, bundle]) => write(name, bundle)),
);
const libraries = inputs
  .flat()
  .filter((f) => !f.startsWith("(disabled):"))
  .flatMap((f) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(f)?.[0] ?? []);
fs.mkdirSync(path.dirname(NOTICES), { recursive: true });
fs.writeFileSync(NOTICES, [...new Set(libraries)].sort().map(notice).join("\n\n"));
