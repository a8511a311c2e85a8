// Tailwind 4, through its own compile().
import posix from "path-browserify";
import { isInstalled, readSheet, resolve, scanFile } from "../node/host";
import { load, loadDefault } from "../node/require";
import { expose, fail, type Problem } from "./protocol";
import {
  type Source,
  sourceFiles,
  type TailwindRequest,
  templateFolders,
} from "./tailwind-sources";
import { wordsIn } from "./tailwind-words";
import { tailwind3 } from "./tailwind3";

interface Compiled {
  root: Omit<Source, "negated"> | "none" | null;
  sources?: Source[];
  /** What 4.0 has in the place of `sources`. */
  globs?: Omit<Source, "negated">[];
  features: number;
  build(words: string[]): string;
}

/** Among the features of a sheet: it has a place for the classes that the sources use. */
const UTILITIES = 16;

function find(kind: "SCRIPT" | "STYLE", specifier: string, folder: string) {
  const path =
    resolve(kind, folder, specifier) ??
    fail({
      message: `cannot find \`${specifier}\``,
      remedy: "Correct the path. If it is an npm library, add it with mvn packager:add.",
    });
  return { path, base: posix.dirname(path) };
}

function wordsOf(
  request: TailwindRequest,
  { root, sources, globs = [] }: Compiled,
  warnings: Problem[],
) {
  const usual = [request.root, ...templateFolders(request)].map((base) => ({ base, pattern: "" }));
  const own = root == "none" ? [] : root ? [root] : usual;
  const all = [...own, ...(sources ?? globs)].map(({ pattern, ...source }) => ({
    negated: pattern.startsWith("!"),
    pattern: pattern.replace(/^!/, ""),
    ...source,
  }));
  const words = new Set<string>();
  for (const path of sourceFiles(all, true, request.app, warnings))
    for (const word of wordsIn(path, scanFile(path) ?? "")) words.add(word);
  return words;
}

/** A compiled sheet, and all that it was made from. */
interface Kept {
  key: string;
  compiled: Compiled;
  /** Each asks again what the compiler asked, and says whether the answer is the same. */
  checks: (() => boolean)[];
  /** It has the classes of all words that it was ever given. */
  words: Set<string>;
}

const kept = new Map<string, Kept>();

async function compileSheet(request: TailwindRequest, key: string): Promise<Kept> {
  const { compile } = load<{ compile(css: string, options: object): Promise<Compiled> }>(
    request.compiler,
  );
  const checks: Kept["checks"] = [];
  const compiled = await compile(request.text, {
    base: posix.dirname(request.path),
    async loadStylesheet(specifier: string, folder: string) {
      const found = find("STYLE", specifier, folder);
      const content = readSheet(found.path);
      checks.push(
        () =>
          resolve("STYLE", folder, specifier) == found.path &&
          (isInstalled(found.path) || readSheet(found.path) == content),
      );
      return { ...found, content };
    },
    async loadModule(specifier: string, folder: string) {
      const found = find("SCRIPT", specifier, folder);
      checks.push(
        () =>
          isInstalled(found.path) &&
          resolve("SCRIPT", folder, specifier) == found.path &&
          !!loadDefault(found.path),
      );
      return { ...found, module: loadDefault(found.path) };
    },
  });
  return { key, compiled, checks, words: new Set() };
}

async function tailwind4(request: TailwindRequest) {
  const key = [request.compiler, request.nodeEnv, request.text].join("\0");
  const last = kept.get(request.path);
  kept.delete(request.path);
  load(request.compiler);
  const holds =
    last?.key == key && isInstalled(request.compiler) && last.checks.every((check) => check());
  let sheet = holds ? last : await compileSheet(request, key);
  const warnings: Problem[] = [];
  const hasUtilities = sheet.compiled.features & UTILITIES;
  const words = hasUtilities ? wordsOf(request, sheet.compiled, warnings) : new Set<string>();
  if (![...sheet.words].every((word) => words.has(word))) sheet = await compileSheet(request, key);
  const code = sheet.compiled.build([...words]);
  if (hasUtilities) kept.set(request.path, { ...sheet, words });
  return { syntax: "CSS", code, warnings };
}

expose({ tailwind3, tailwind4 }, (error: { message: string; reason?: string }) => ({
  message: error.reason ?? error.message,
}));
