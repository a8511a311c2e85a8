import { expose, failure, translation } from "./protocol";

interface Place {
  filename?: string;
  lineno: number;
  column: number;
}

type Evaluator = new () => { visit(node: Place): unknown };

declare const StylusRenderer: new (
  text: string,
  options: object,
) => { options: { imports: string[]; Evaluator: Evaluator }; render(): string };

/** From Java: a file of the package, and all its paths. */
declare function readFile(path: string): string | null;
declare function listFiles(): string;

/** Where Stylus sees the package. A path that climbs out of it finds nothing. */
const ROOT = "/<package>/";

/** Stylus looks for its own functions beside each file first, where a user's could shadow them. */
const BUILT_IN = "<built-in>.styl";

/** Stylus cannot read binary files here, and the build embeds what `url()` names anyway. */
const EMBED_URL = "<embedurl>.styl";

const inPackage = (path: string) => (path.startsWith(ROOT) ? path.slice(ROOT.length) : null);

function read(path: string) {
  if (path.endsWith(EMBED_URL)) return "embedurl(path)\n  url(path)";
  const relative = inPackage(path);
  return relative ? readFile(relative) : null;
}

function matcher(glob: string) {
  const pattern = glob
    .replace(/[.+^$()|[\]\\]/g, "\\$&")
    .replace(/\{([^{}]*)\}/g, (_, choices: string) => `(${choices.replace(/,/g, "|")})`)
    .replace(/\*\*\/|[*?]/g, (wild) => (wild == "?" ? "[^/]" : wild == "*" ? "[^/]*" : "(.*/)?"));
  return new RegExp(`^${pattern}$`);
}

let compiling = "";

const stylusFiles = {
  glob(path: string): string[] {
    if (path.endsWith(BUILT_IN)) return ["functions/index.styl"];
    if (read(path) != null) return [path];
    if (!/[*?{]/.test(path)) return [];
    const pattern = matcher(path);
    return listFiles()
      .split("\0")
      .map((file) => ROOT + file)
      .filter((file) => file != compiling && pattern.test(file));
  },
  read(path: string) {
    const text = read(path);
    if (text == null) throw Error(`there is no ${inPackage(path) ?? path}`);
    return text;
  },
  stat(path: string) {
    stylusFiles.read(path);
    return { mtime: 0 };
  },
};
Object.assign(globalThis, { stylusFiles });

const unsupported = (name: string, advice: string) => () => {
  throw Error(`${name}() is not available: ${advice}`);
};

/** Stylus puts the place and an excerpt before its message, and its call stack after. */
function describe(error: Error) {
  const parts = /^(.*):(\d+):(\d+)\n[^]*?\n\n(.*)/.exec(error.message);
  if (!parts) throw error;
  const [, file = "", line = "", column = "", message = ""] = parts;
  const path = inPackage(file);
  return path ? failure(message, +line, +column, path) : failure(message);
}

/** Moves an error inside a built-in function to the nearest call from the user's files. */
const blamingCaller = (Base: Evaluator) =>
  class extends Base {
    visit(node: Place) {
      try {
        return super.visit(node);
      } catch (error) {
        if (!inPackage((error as Place).filename ?? "")) {
          const { filename, lineno, column } = node;
          Object.assign(error as Place, { filename, lineno, column });
        }
        throw error;
      }
    }
  };

let Blaming: Evaluator | undefined;

expose({
  compileStylus(text, path) {
    compiling = ROOT + path;
    const renderer = new StylusRenderer(text, {
      filename: compiling,
      paths: [ROOT + "node_modules", ROOT],
      cache: false,
      functions: {
        use: unsupported("use", "JavaScript plugins do not run"),
        "image-size": unsupported("image-size", "write the size"),
      },
    });
    renderer.options.imports = [BUILT_IN, EMBED_URL];
    renderer.options.Evaluator = Blaming ??= blamingCaller(renderer.options.Evaluator);
    try {
      return translation("CSS", renderer.render());
    } catch (error) {
      return describe(error as Error);
    }
  },
});
