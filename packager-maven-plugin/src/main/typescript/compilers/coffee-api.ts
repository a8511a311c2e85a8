// The parts of CoffeeScript that 1.7.1 and 2 have in common.

export interface Location {
  first_line: number;
  first_column: number;
}

/** A node of the syntax tree. The browser builds mangle class names, so fields tell them apart. */
export interface Node {
  locationData?: Location;
  expressions?: Node[];
  body?: Node;
  params?: unknown;
  base?: Node;
  properties?: Node[];
  objects?: Node[];
  variable?: Node;
  value?: Node | string;
  context?: string;
  comment?: string;
  operator?: string;
  first?: Node;
  second?: Node;
  children: string[];
  compile(options: object): string;
}

interface Lexer {
  tokenize(text: string): unknown;
  chunk: string;
  chunkLine: number;
  chunkColumn: number;
}

export interface Compiler {
  require?(id: "./lexer"): { Lexer: new () => Lexer };
  VERSION: string;
  compile(text: string, options: object): { js: string; v3SourceMap: string };
  tokens(text: string, options?: object): [string, ...unknown[]][];
  nodes(text: string): Node;
}

export const coffee = (globalThis as unknown as { CoffeeScript: Compiler }).CoffeeScript;
