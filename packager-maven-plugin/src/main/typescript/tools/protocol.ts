// What the drivers of the project's own compilers say to NodeHost.java, as JSON.
import { decode, encode, type SourceMapMappings } from "@jridgewell/sourcemap-codec";
import { warned } from "../node/builtins";
import { process } from "../node/process";
import { forgetProjectModules } from "../node/require";

export interface Request {
  /** The main file of the compiler. */
  compiler: string;
  /** The file, and its name in the package, which is the same on every machine. */
  path: string;
  name: string;
  text: string;
  /** The folder of package.json, and Vite's root, which is mostly the same. */
  app: string;
  root: string;
  nodeEnv: string;
}

/** Line and column count from 1. No path means the file being compiled. */
export interface Problem {
  message: string;
  remedy?: string;
  path?: string;
  line?: number;
  column?: number;
  /** Whether the project's own build could do it. */
  isUnsupported?: boolean;
}

/** A style block of a component. Blank lines stand for those above it. */
export interface Block {
  text: string;
  lang: string;
  src?: string;
  /** What goes before it, if it is Sass. */
  prelude?: string;
}

export const blank = (text: string) => text.replace(/[^\n]+/g, "");

export const fail = (problem: Problem): never => {
  throw Object.assign(Error(problem.message), { problem });
};

/** Mappings with one source and no names, for pieces of code that follow each other line by line. */
export function joinMappings(...pieces: { code: string; mappings?: string }[]): string {
  const lines = pieces.flatMap(({ code, mappings }) => {
    const own = decode(mappings ?? "");
    return code
      .split("\n")
      .map((_, line) =>
        (own[line] ?? []).flatMap((each) =>
          each.length == 1 ? [] : [[each[0], 0, each[2], each[3]]],
        ),
      );
  });
  return encode(lines as SourceMapMappings);
}

/** Makes functions callable from Java. `explain` finds the place in an error of the compiler's. */
export function expose<T extends Request>(
  functions: Record<string, (request: T) => object | Promise<object>>,
  explain: (error: never, request: T) => Problem,
) {
  for (const [name, run] of Object.entries(functions)) {
    const call = async (json: string) => {
      const request = JSON.parse(json) as T;
      process.folder = request.app;
      process.env.NODE_ENV = request.nodeEnv;
      warned.length = 0;
      forgetProjectModules();
      try {
        return JSON.stringify(await run(request));
      } catch (thrown) {
        const { problem, module, message = String(thrown) } = Object(thrown);
        const error: Problem =
          problem ??
          (module
            ? {
                message,
                path: module,
                isUnsupported: true,
                remedy:
                  "Correct it. It runs without Node.js, and can only read the project and its libraries.",
              }
            : explain(Object.assign(Object(thrown), { message }) as never, request));
        return JSON.stringify({ error });
      }
    };
    Object.assign(globalThis, { [name]: call });
  }
}
