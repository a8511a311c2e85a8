// .env files, read by the libraries that Vite and Create React App use.
import { parse } from "dotenv";
import { expand } from "dotenv-expand";
import { absolute, readFile, type Request, variable, variablesStarting } from "./host";

export type Variables = Record<string, string>;

/** Every variable in the folder's files. A later file wins. */
export function readEnvFiles(request: Request, folder: string, mode: string): Variables {
  const names = request.isCreateReactApp
    ? ["", `.${mode}`, ...(mode == "test" ? [] : [".local"]), `.${mode}.local`]
    : ["", ".local", `.${mode}`, `.${mode}.local`];
  const parsed: Variables = {};
  for (const name of names) Object.assign(parsed, parse(readFile(`${folder}/.env${name}`) ?? ""));
  // Only what a value names is taken from the machine.
  const processEnv: Variables = {};
  for (const [, name] of Object.values(parsed)
    .join()
    .matchAll(/\$\{?(\w+)/g)) {
    // By itself, dotenv-expand knows only the variables that come earlier.
    const inFiles = RegExp(`\\$\\{?${name}\\b`).test(parsed[name!] ?? "")
      ? undefined
      : parsed[name!];
    const value = request.env[name!] ?? npmVariable(request, name!) ?? variable(name!) ?? inFiles;
    if (value != undefined) processEnv[name!] = value;
  }
  return expand({ parsed, processEnv }).parsed!;
}

/** Follows a value, with its variable's name, so that a run shows where the value goes. */
export const MARK = "~packager~hidden~";

export function marked(variables: Variables, hidden: Variables): Variables {
  return Object.fromEntries(
    Object.entries(variables).map(([name, value]) => [
      name,
      name in hidden ? `${value}${MARK}${name}~` : value,
    ]),
  );
}

/** npm gives its scripts these two, and apps use them to show their version. */
export function npmVariable(request: Request, name: string): string | undefined {
  const field = /^npm_package_(name|version)$/.exec(name)?.[1];
  const manifest = field && readFile(absolute(request.folder) + "/package.json");
  return manifest ? (JSON.parse(manifest) as Variables)[field] : undefined;
}

/** The variables with one of the prefixes. The machine's win over the files', and the POM's over both. */
export function withPrefix(request: Request, files: Variables, prefixes: string[]): Variables {
  const chosen = Object.entries(files).filter(([name]) => prefixes.some((p) => name.startsWith(p)));
  const ofMachine = prefixes.filter(Boolean).map(variablesStarting);
  return Object.assign(Object.fromEntries(chosen), ...ofMachine, request.env) as Variables;
}
