import { expose, failure, translation } from "./protocol";

interface ParseError {
  header?: string;
  body?: string;
  message: string;
  line: number | string;
  column: number | string;
  errors?: ParseError[];
}

declare const Civet: {
  compile(
    text: string,
    options: object,
  ): { code: string; sourceMap: { json(name: string): { mappings: string } } };
  isCompileError(error: unknown): error is ParseError;
};

expose({
  compileCivet(text, filename) {
    try {
      const { code, sourceMap } = Civet.compile(text, {
        filename,
        sync: true,
        sourceMap: true,
        parseOptions: { rewriteTsImports: false, comptime: false },
      });
      return translation("TSX", code, sourceMap.json(filename).mappings);
    } catch (error) {
      if (!Civet.isCompileError(error)) throw error;
      const { header, body, message, line, column } = error.errors?.[0] ?? error;
      // The body lists every token that could come next, often hundreds.
      const found = /^Found: (.*)/m.exec(body ?? "")?.[1];
      return failure(found ? `unexpected ${found}` : (header ?? message), +line, +column);
    }
  },
});
