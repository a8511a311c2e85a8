// What we use of @vue/compiler-sfc.

export interface VueError {
  message: string;
  loc?: { start?: { line: number; column: number } };
  /** From PostCSS. */
  reason?: string;
  line?: number;
  column?: number;
}

export interface SfcBlock {
  type: string;
  content: string;
  lang?: string;
  src?: string;
  scoped?: boolean;
  module?: string | boolean;
  loc: { start: { offset: number; line: number } };
  map?: { mappings: string };
  ast?: unknown;
  bindings?: unknown;
}

export interface Descriptor {
  template: SfcBlock | null;
  script: SfcBlock | null;
  scriptSetup: SfcBlock | null;
  styles: SfcBlock[];
  customBlocks: SfcBlock[];
  slotted: boolean;
  vapor?: boolean;
}

interface Compiled {
  code: string;
  map?: { mappings: string };
  errors: (VueError | string)[];
}

export interface Compiler {
  parse(text: string, options: object): { descriptor: Descriptor; errors: VueError[] };
  compileScript(descriptor: Descriptor, options: object): SfcBlock;
  compileTemplate(options: object): Compiled;
  compileStyle(options: object): Compiled;
  rewriteDefault(code: string, name: string, plugins: string[]): string;
  registerTS?(load: () => object): void;
  invalidateTypeCache?(path: string): void;
}
