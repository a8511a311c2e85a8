/** What a page must fetch for each `import()`. See LazyTable.java. */
export interface Table {
  /** The name by which chunks call the loader. */
  global: string;
  files: string[];
  /** By id: whether it is CommonJS, then the numbers of its own file and of those that it needs. */
  chunks: Record<string, [0 | 1, number, ...number[]]>;
}

type Namespace = { default?: { __esModule?: boolean } };

/** Makes a loader from the way to run a chunk, which is given its file and the others that it needs. */
export const loaderFor =
  (table: Table, run: (file: string, needs: string[]) => Promise<Namespace>) =>
  async (specifier: string): Promise<unknown> => {
    const [isCommonJs, ...numbers] = table.chunks[specifier.slice(-13, -3)]!;
    const [file, ...needs] = numbers.map((number) => table.files[number]!);
    const all = await run(file!, needs);
    // esbuild gives a chunk of CommonJS only a default export.
    const exports = all.default;
    if (!isCommonJs || exports?.__esModule) return isCommonJs ? exports : all;
    const namespace = Object.create(Object.getPrototypeOf(exports ?? {})) as object;
    return Object.assign(namespace, exports, { default: exports });
  };
