// As much of Node.js as compilers use. It reads what the host allows, and writes nothing.
import "./process";
import structuredClone from "@ungap/structured-clone";
import { Buffer } from "buffer";
import posix from "path-browserify";
import url from "url";
import util from "util";
import { fileSystem } from "./file-system";
import { digest, listFolder, readFile } from "./host";
import { process } from "./process";
import { fileUrls, SmallUrl } from "./small-url";
import { supplyUnicodeProperties } from "./unicode";

const resolve = (...parts: string[]) => posix.resolve(process.cwd(), ...parts);
const relative = (from: string, to: string) => posix.relative(resolve(from), resolve(to));
const path: Record<string, unknown> = { ...posix, resolve, relative };
path.posix = path;

/** Compilers hash only to tell texts apart, so any algorithm is the same one. */
function createHash() {
  let text = "";
  const hash = {
    update(more: unknown) {
      text += String(more);
      return hash;
    },
    digest: () => digest(text),
  };
  return hash;
}

/** A module that may be imported, but not used. */
export function absent(name: string): unknown {
  const refuse = function () {
    throw Error(`${name} is not available, since compilers run without Node.js`);
  };
  return new Proxy(refuse, {
    get: (target, key) =>
      key in target || typeof key == "symbol" || key == "__esModule" || key == "then"
        ? Reflect.get(target, key)
        : absent(`${name}.${key}`),
  });
}

const ABSENT = "assert child_process dns events http https net readline stream tls v8 vm zlib";
const PRESENT = {
  buffer: { Buffer },
  crypto: { createHash, getHashes: () => ["sha1", "md5"] },
  fs: fileSystem(resolve, readFile, listFolder),
  os: {
    EOL: "\n",
    platform: () => "linux",
    cpus: () => [],
    homedir: () => "/",
    tmpdir: () => "/",
    release: () => "",
  },
  path,
  process,
  tty: { isatty: () => false },
  url: { ...url, ...fileUrls(resolve) },
  util,
};

export const builtins = new Map<string, unknown>([
  ...ABSENT.split(" ").map((name) => [name, absent(name)] as const),
  ...Object.entries(PRESENT).map(
    ([name, module]) =>
      [
        name,
        Object.create(absent(name) as object, Object.getOwnPropertyDescriptors(module)),
      ] as const,
  ),
]);

/** What has been passed to console.warn. */
export const warned: string[] = [];

const quiet = () => {};
const soon = (work: (...parts: unknown[]) => void, _?: number, ...parts: unknown[]) =>
  void Promise.resolve().then(() => work(...parts));

Object.assign(globalThis, {
  Buffer,
  URL: SmallUrl,
  structuredClone,
  atob: (text: string) => Buffer.from(text, "base64").toString("latin1"),
  btoa: (text: string) => Buffer.from(text, "latin1").toString("base64"),
  performance: { now: () => 0 },
  queueMicrotask: soon,
  setTimeout: soon,
  clearTimeout: quiet,
  console: new Proxy(
    { warn: (...parts: unknown[]) => warned.push(parts.join(" ")) },
    { get: (own, name) => Reflect.get(own, name) ?? quiet },
  ),
  // What a driver's call rejects with is its answer, and needs no other report.
  ignoreRejection: quiet,
});
supplyUnicodeProperties();
