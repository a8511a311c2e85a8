// Runs a TypeScript that is written in JavaScript, and prints what `tsc --listFiles` would.
import type * as TypeScript from "typescript";

declare const ts: typeof TypeScript & {
  matchFiles(...parts: unknown[]): string[];
};
declare function askHost(question: string): string | null | undefined;

const ask = (verb: string, path: string) => askHost(`${verb}\0${path}`) ?? undefined;

function entries(folder: string) {
  const names = ask("list", folder)?.split("\0").filter(Boolean) ?? [];
  return {
    files: names.filter((name) => !name.endsWith("/")),
    directories: names.filter((name) => name.endsWith("/")).map((name) => name.slice(0, -1)),
  };
}

/** Parsed once for all projects, as long as the options that decide how are the same. */
const parsed = new Map<string, TypeScript.SourceFile>();

function check(config: string, libraryFolder: string, listOnly: string): string {
  const folder = config.slice(0, config.lastIndexOf("/"));
  const same = (path: string) => path;
  const problems: TypeScript.Diagnostic[] = [];
  const system = {
    useCaseSensitiveFileNames: true,
    getCurrentDirectory: () => folder,
    readFile: (path: string) => ask("read", path),
    fileExists: (path: string) => ask("kind", path) == "file",
    directoryExists: (path: string) => ask("kind", path) == "folder",
    getDirectories: (path: string) => entries(path).directories,
    readDirectory: (
      path: string,
      extensions: unknown,
      exclude: unknown,
      include: unknown,
      depth: unknown,
    ) =>
      ts.matchFiles(
        path,
        extensions,
        exclude,
        include,
        true,
        folder,
        depth,
        entries,
        same,
        () => true,
      ),
    onUnRecoverableConfigFileDiagnostic: (problem: TypeScript.Diagnostic) => problems.push(problem),
  };
  const project = ts.getParsedCommandLineOfConfigFile(
    config,
    listOnly ? { noLib: true } : {},
    system,
  );
  const host: TypeScript.CompilerHost = {
    ...system,
    useCaseSensitiveFileNames: () => true,
    getCanonicalFileName: same,
    getNewLine: () => "\n",
    getDefaultLibLocation: () => libraryFolder,
    getDefaultLibFileName: (options) => `${libraryFolder}/${ts.getDefaultLibFileName(options)}`,
    jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors,
    writeFile() {},
    getSourceFile(path, version) {
      const key = path + JSON.stringify(version);
      const text = parsed.has(key) ? undefined : system.readFile(path);
      const file = text == undefined ? parsed.get(key) : ts.createSourceFile(path, text, version);
      if (file && path.startsWith(libraryFolder)) parsed.set(key, file);
      return file;
    },
  };
  const program =
    project &&
    ts.createProgram(project.fileNames, project.options, host, undefined, project.errors);
  if (program && !listOnly) problems.push(...diagnostics(program));
  const files = program?.getSourceFiles().map((file) => file.fileName) ?? [];
  return ts.formatDiagnostics(problems, host) + files.join("\n");
}

/** As tsc, it stops at the first kind that it finds. */
function diagnostics(program: TypeScript.Program): TypeScript.Diagnostic[] {
  const kinds = [
    () => program.getSyntacticDiagnostics(),
    () => [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()],
    () =>
      program
        .getSourceFiles()
        .filter((file) => !file.fileName.includes("/node_modules/"))
        .flatMap((file) => program.getSemanticDiagnostics(file)),
  ];
  const found = kinds.reduce<readonly TypeScript.Diagnostic[]>(
    (all, kind) => (all.length ? all : kind()),
    [],
  );
  return [...program.getConfigFileParsingDiagnostics(), ...found];
}

Object.assign(globalThis, { check });
