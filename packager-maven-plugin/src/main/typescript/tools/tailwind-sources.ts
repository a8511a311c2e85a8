// Finds the files in which Tailwind is to look for classes.
import ignore from "ignore";
import posix from "path-browserify";
import picomatch from "picomatch/posix";
import { isFile, isInLibrary, listFolder, readFile } from "../node/host";
import type { Problem, Request } from "./protocol";

export interface TailwindRequest extends Request {
  /** The folder that has a Java server's templates, from the app's. */
  options: { templates?: string };
}

export const templateFolders = ({ app, options: { templates } }: TailwindRequest) =>
  templates == undefined ? [] : [posix.resolve(app, templates)].filter((path) => listFolder(path));

/** What stands between white space, each once. Markup repeats itself. */
export const piecesOf = (text: string) => [...new Set(text.split(/\s+/))];

/** A file, a folder or a glob, from a folder. */
export interface Source {
  base: string;
  pattern: string;
  negated: boolean;
}

/** What Tailwind leaves out of a folder: style sheets, locks, logs and binary files. */
const LEFT_OUT =
  /\.(css|less|s[ac]ss|styl|lock|lockb|log|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|og[gv]|wav|webm|mov|pdf|zip|gz|[jw]ar|class|wasm)$|(^|\/)(package-lock\.json|pnpm-lock\.yaml)$/i;

const NEVER_ENTERED =
  /^(node_modules|venv|__pycache__|\.(git|hg|jj|svn|idea|mvn|m2|gradle|next|parcel-cache|pnpm-store|svelte-kit|turbo|venv|vercel|yarn))\/$/;

type Test = (path: string) => boolean;

/** Whether the .gitignore in a folder leaves out a path below it. A folder's ends in a slash. */
function ignoredIn(folder: string): Test[] {
  const text = isInLibrary(folder) ? undefined : readFile(folder + "/.gitignore");
  const rules = text && ignore({ ignorecase: false }).add(text);
  return rules ? [(path) => rules.ignores(path.slice(folder.length + 1))] : [];
}

function walk(folder: string, depth: number, skips: Test[] | undefined): string[] {
  const tests = skips && [...skips, ...ignoredIn(folder)];
  return (listFolder(folder) ?? []).flatMap((name) => {
    const path = `${folder}/${name}`;
    if (NEVER_ENTERED.test(name) || tests?.some((skip) => skip(path))) return [];
    if (!name.endsWith("/")) return [path];
    return depth > 1 ? walk(path.slice(0, -1), depth - 1, tests) : [];
  });
}

function split({ base, pattern }: Source) {
  const scanned = picomatch.scan(pattern, { unescape: true });
  const start = posix.resolve(base, scanned.base);
  const fits = picomatch(scanned.glob || "**", { dot: true });
  const has: Test = (path) =>
    path == start || (path.startsWith(start + "/") && fits(path.slice(start.length + 1)));
  return { start, glob: scanned.glob, has };
}

/** All in a folder that git and Tailwind do not leave out. */
function detect(folder: string): string[] {
  const above: Test[] = [];
  for (let up = posix.dirname(folder); listFolder(up); up = posix.dirname(up))
    above.push(...ignoredIn(up).filter((skip) => !skip(folder + "/")));
  return walk(folder, Infinity, [...above, (path) => LEFT_OUT.test(path)]);
}

/**
 * The files of the sources, in order.
 *
 * @param detects whether a whole folder goes without what {@link detect} leaves out, as in Tailwind 4
 */
export function sourceFiles(sources: Source[], detects: boolean, app: string, warnings: Problem[]) {
  const found = sources.flatMap((source) => {
    const { start, glob, has } = split(source);
    if (source.negated) return [];
    if (!glob && isFile(start)) return [start];
    if (!listFolder(start) && !(start + "/").startsWith(app + "/") && !isInLibrary(start))
      warnings.push({
        message: `\`${source.pattern}\` is not in this project, so its classes get no styles`,
        remedy: "Copy or generate those files into the project, or name the classes in a safelist.",
      });
    if (detects && /^(\*\*(\/\*)?)?$/.test(glob)) return detect(start);
    return walk(start, glob.includes("**") ? Infinity : glob.split("/").length, undefined).filter(
      has,
    );
  });
  const negated = sources.filter((source) => source.negated).map(split);
  return [...new Set(found)].filter((path) => !negated.some(({ has }) => has(path)));
}
