// What the drivers say to HostedCompiler.java: three fields, separated by NUL.

export type Syntax = "JS" | "JSX" | "TSX" | "CSS" | "JSON";

export const translation = (syntax: Syntax, code: string, mappings = "") =>
  `${syntax}\0${mappings}\0${code}`;

/** Line and column count from 1, or are 0 when unknown. No path means the file being compiled. */
export const failure = (message: string, line = 0, column = 0, path = "") =>
  `error\0${line || 0}:${column || 0}:${path}\0${message}`;

/** Makes functions of a file's text and path callable from Java. */
export function expose(functions: Record<string, (text: string, path: string) => string>) {
  Object.assign(globalThis, functions);
}
