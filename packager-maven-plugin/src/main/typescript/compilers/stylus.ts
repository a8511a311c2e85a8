import { expose, failure, translation } from "./protocol";

interface Place {
  filename?: string;
  lineno: number;
  column: number;
}

type Evaluator = new () => { visit(node: Place): unknown; visitImport(node: Place): unknown };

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

/** The files whose imports are being followed, and the file that the last one named. */
const importers: string[] = [];
let named = "";

const stylusFiles = {
  glob(path: string): string[] {
    if (path.endsWith(BUILT_IN)) return ["functions/index.styl"];
    if (read(path) != null) return [(named = path)];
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

/** The file that an import could not take. Stylus does not even look for the one that it began with. */
function refused({ message }: Error, { filename = "" }: Place) {
  if (message.startsWith("import loop")) return named;
  const name = /^failed to locate @\w+ file (.*)/.exec(message)?.[1];
  if (!name) return "";
  const parts = filename.split("/").slice(0, -1);
  for (const part of name.split("/")) {
    if (part == "..") parts.pop();
    else if (part != ".") parts.push(part);
  }
  return [parts.join("/"), ROOT + name].find((path) => importers.includes(path)) ?? "";
}

/** Names a circle of imports, and moves an error in a built-in function to the user's call. */
const blamingCaller = (Base: Evaluator) =>
  class extends Base {
    visitImport(node: Place) {
      importers.push(node.filename ?? "");
      named = "";
      try {
        return super.visitImport(node);
      } catch (thrown) {
        const error = thrown as Error;
        const start = importers.indexOf(refused(error, node));
        if (start >= 0) {
          const circle = [...importers.slice(start), importers[start]!].map(inPackage).join(" -> ");
          error.message = `these imports make a cycle: ${circle}`;
        }
        throw error;
      } finally {
        importers.pop();
      }
    }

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
