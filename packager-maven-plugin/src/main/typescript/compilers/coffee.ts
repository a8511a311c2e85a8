import { coffee, type Location } from "./coffee-api";
import { NotData, toJson } from "./cson";
import { checkNesting } from "./nesting";
import { expose, failure, translation } from "./protocol";

// CoffeeScript 1 installs a stack-trace formatter that needs Node.
delete (Error as { prepareStackTrace?: unknown }).prepareStackTrace;

/** The lexer of 1.7.1 crashes on an unclosed single quote, but remembers where it was. */
function unclosedQuote(text: string) {
  if (!coffee.require) return;
  const lexer = new (coffee.require("./lexer").Lexer)();
  try {
    lexer.tokenize(text);
  } catch {
    if (lexer.chunk[0] == "'")
      return failure("missing '", lexer.chunkLine + 1, lexer.chunkColumn + 1);
  }
}

function reporting(translate: (text: string) => string) {
  return (text: string) => {
    try {
      checkNesting(text);
      return translate(text);
    } catch (error) {
      const { message, location } = error as { message: string; location?: Location };
      if (!location) return unclosedQuote(text) ?? failure(`the compiler failed: ${message}`);
      return failure(message, location.first_line + 1, location.first_column + 1);
    }
  };
}

const hasJsx = (text: string) =>
  coffee.VERSION >= "2" &&
  /\/\s*>|<\//.test(text) &&
  coffee.tokens(text).some(([tag]) => tag == "JSX_TAG");

function compile(text: string, bare: boolean) {
  const { js, v3SourceMap } = coffee.compile(text, { sourceMap: true, bare });
  const { mappings } = JSON.parse(v3SourceMap) as { mappings: string };
  return translation(hasJsx(text) ? "JSX" : "JS", js, mappings);
}

const readCson = (text: string) => translation("JSON", toJson(coffee.nodes(text)));

/** The data, or else the script whose last statement gives it. */
function readOrCompileCson(text: string) {
  try {
    return readCson(text);
  } catch (error) {
    if (error instanceof NotData) return compile(text, true);
    throw error;
  }
}

expose({
  compileCoffee: reporting((text) => compile(text, false)),
  compileBare: reporting((text) => compile(text, true)),
  readCson: reporting(readCson),
  readOrCompileCson: reporting(readOrCompileCson),
});
