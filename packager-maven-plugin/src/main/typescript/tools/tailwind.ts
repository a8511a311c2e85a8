// Tailwind 4, through its own compile().
import posix from "path-browserify";
import { readFile, readSheet, resolve } from "../node/host";
import { load, loadDefault } from "../node/require";
import { expose, fail, type Problem } from "./protocol";
import {
  type Source,
  sourceFiles,
  type TailwindRequest,
  templateFolders,
} from "./tailwind-sources";
import { addWords } from "./tailwind-words";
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
    addWords(readFile(path) ?? "", /\.(pug|haml|hamlet|jadelet|slim)$/.test(path), words);
  return [...words];
}

async function tailwind4(request: TailwindRequest) {
  const { compile } = load<{ compile(css: string, options: object): Promise<Compiled> }>(
    request.compiler,
  );
  const compiled = await compile(request.text, {
    base: posix.dirname(request.path),
    async loadStylesheet(specifier: string, folder: string) {
      const found = find("STYLE", specifier, folder);
      return { ...found, content: readSheet(found.path) };
    },
    async loadModule(specifier: string, folder: string) {
      const found = find("SCRIPT", specifier, folder);
      return { ...found, module: loadDefault(found.path) };
    },
  });
  const warnings: Problem[] = [];
  const words = compiled.features & UTILITIES ? wordsOf(request, compiled, warnings) : [];
  return { syntax: "CSS", code: compiled.build(words), warnings };
}

expose({ tailwind3, tailwind4 }, (error: { message: string; reason?: string }) => ({
  message: error.reason ?? error.message,
}));
