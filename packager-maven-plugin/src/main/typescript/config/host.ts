// The only way out of the engine. Each answer is remembered, to tell when the result is stale.
import path from "path-browserify";

declare function askHost(question: string): string | null | undefined;

/** What Packager wants to know. */
export interface Request {
  mode: string;
  /** Whether the config may name another mode. */
  takesMode: boolean;
  nodeEnv: string;
  command: "build" | "serve";
  /** The app's folder, as every path here: from the POM's folder. */
  folder: string;
  isCreateReactApp: boolean;
  /** Whether it is for the tests beside the sources. */
  isTesting: boolean;
  /** The POM's `env`. */
  env: Record<string, string>;
  /** The config files that there are, bundled as CommonJS. */
  vite?: string;
  postcss?: string;
}

/** Where the POM's folder seems to be. It is deep, since a workspace's root may lie above it. */
const BASE = "/.packager/1/2/3/4/5/6/7/project";

export const absolute = (origin: string) => path.resolve(BASE, origin);
export const isInProject = (file: string) => file.startsWith("/.packager/");
export const origin = (file: string) => path.relative(BASE, file);

const ask = (kind: string, subject: string) => askHost(kind + " " + subject) ?? undefined;

export const readFile = (file: string) =>
  isInProject(file) ? ask("read", origin(file)) : undefined;

/** The names in a folder, those of folders with a slash at the end. */
export const listFolder = (folder: string) =>
  (isInProject(folder) ? ask("list", origin(folder)) : undefined)?.split("\n").filter(Boolean);

/** Says that the result holds for this run of Maven only. */
export const dependsOnChance = () => ask("chance", "");

export const variable = (name: string) => ask("variable", name);

export const hasVariable = (name: string) => ask("has", name) != undefined;

export const variablesStarting = (prefix: string) =>
  JSON.parse(ask("variables", prefix)!) as Record<string, string>;
