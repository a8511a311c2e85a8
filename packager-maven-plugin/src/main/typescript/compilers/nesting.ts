// CoffeeScript's time grows with the square of the depth, so absurd nesting is refused before it.
import { coffee, type Location } from "./coffee-api";

/** As for JSON. */
const DEEPEST = 1000;

const OPENERS = new Set(["(", "[", "{", "CALL_START", "INDEX_START", "PARAM_START", "INDENT"]);
const CLOSERS = new Set([")", "]", "}", "CALL_END", "INDEX_END", "PARAM_END", "OUTDENT"]);
const SEPARATORS = new Set([",", "\n", "TERMINATOR"]);

/** The index of the first of these characters or tokens that lies too deep, or -1. */
function firstTooDeep(tags: ArrayLike<string>) {
  let depth = 0;
  // "a: b: c: 1" nests with no bracket.
  let keys = 0;
  for (let at = 0; at < tags.length; at++) {
    const tag = tags[at]!;
    if (tag == ":") keys++;
    else if (OPENERS.has(tag)) depth++;
    else if (CLOSERS.has(tag)) depth = Math.max(0, depth - 1);
    else if (SEPARATORS.has(tag)) keys = 0;
    if (Math.max(depth, keys) > DEEPEST) return at;
  }
  return -1;
}

export function checkNesting(text: string) {
  const indented = new RegExp(`\\n[ \\t]{${2 * DEEPEST}}[ \\t]+\\S`).exec(text);
  if (indented)
    refuse({ first_line: text.slice(0, indented.index).split("\n").length, first_column: 0 });
  // Characters give a suspicion, and the lexer, which knows strings and comments, the verdict.
  if (firstTooDeep(text) < 0) return;
  const tokens = coffee.tokens(text, { rewrite: false });
  const token = tokens[firstTooDeep(tokens.map(([tag]) => tag))];
  if (token) refuse(token[2] as Location);
}

function refuse(location: Location): never {
  const error = Error(`this is nested more than ${DEEPEST} levels deep, which is the limit`);
  throw Object.assign(error, { location });
}
