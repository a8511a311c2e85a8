// The only way out of the engine for the project's own compilers. NodeHost.java answers.

declare function askHost(question: string): string | null | undefined;

const ask = (...words: string[]) => askHost(words.join("\0")) ?? undefined;

/** Undefined for what is missing, is not text, or lies outside the project and its libraries. */
export const readFile = (path: string) => ask("read", path);

/** The same, also for a file in an encoding that is not known. Only its ASCII is sure to be right. */
export const scanFile = (path: string) => ask("scan", path);

/** A style sheet, with its URLs made absolute. */
export const readSheet = (path: string) => ask("sheet", path);

export const isFile = (path: string) => ask("file", path) != undefined;

/** The names in a folder, those of folders with a slash at the end. */
export const listFolder = (path: string) => ask("list", path)?.split("\0");

/** The file that a specifier means in a folder. */
export const resolve = (kind: "SCRIPT" | "STYLE" | "TYPES", folder: string, specifier: string) =>
  ask("resolve", kind, folder, specifier);

/** A module as CommonJS that this engine can parse. */
export const convert = (path: string) => ask("convert", path)!;

/** TypeScript without its types. Lines before the code must stay, for the place of an error. */
export const stripTypes = (code: string) =>
  ask("strip", code)!.split("\0") as [code: string, mappings: string];

export const digest = (text: string) => ask("digest", text)!;

/** The characters that have a Unicode property, as the inside of a class. */
export const characters = (property: string) => ask("characters", property);

/** Whether a file is in a library that never changes under its path. */
export const isInstalled = (path: string) => path.startsWith("/.packager/libraries/");

export const isInLibrary = (path: string) => /^\/\.packager\/(libraries|linked)\//.test(path);
