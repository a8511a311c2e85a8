// Finds the words of a source that may be classes. Tailwind 4's own scanner is a native program, and
// its compiler ignores a word that is no class.

import { piecesOf } from "./tailwind-sources";

const START = /(?<=^|[\s"'`.}>]|\bclass:)[\w@*![-]/g;
const VARIABLE = /(?<![\w-])--[\w-]+/g;
const PLAIN = /(?:[\w@*!:/%-]|(?<=\d)\.(?=\d))*/y;
const END = /[\s"'`\]{=\\<]|^$/;
const LONGEST = 2000;

/** Where the brackets that open here have closed, or 0. They hold no white space. */
function afterBrackets(text: string, start: number): number {
  let depth = 0;
  let quote = "";
  for (let at = start; at < Math.min(text.length, start + LONGEST); at++) {
    const sign = text[at]!;
    if (sign <= " ") break;
    if (sign == "\\") at++;
    else if (quote) quote = sign == quote ? "" : quote;
    else if ("\"'`".includes(sign)) quote = sign;
    else if (sign == "[" || sign == "(") depth++;
    else if ((sign == "]" || sign == ")") && --depth == 0) return at + 1;
  }
  return 0;
}

function afterWord(text: string, start: number): number {
  for (let at = start; ;) {
    PLAIN.lastIndex = at;
    at += PLAIN.exec(text)![0].length;
    const follows = at > start && "-/:@!".includes(text[at - 1]!);
    const opens = text[at] == "[" ? follows || at == start : text[at] == "(" && follows;
    const end = opens && afterBrackets(text, at);
    if (!end) return at;
    at = end;
  }
}

/** In a terse language, such as Haml, an element's classes are joined by dots. */
function addWords(text: string, isTerse: boolean, words: Set<string>) {
  for (const { index } of text.matchAll(START)) {
    const end = afterWord(text, index);
    const word = text.slice(index, end);
    const next = text.charAt(end);
    // A colon ends the key of an object.
    if (word.endsWith(":")) words.add(word.slice(0, -1));
    else if (END.test(next) || (isTerse && ".(#".includes(next))) words.add(word);
  }
  for (const [variable] of text.matchAll(VARIABLE)) words.add(variable);
}

const known = new Map<string, { text: string; words: Set<string> }>();

/** A file's words. None spans white space. */
export function wordsIn(path: string, text: string): Set<string> {
  if (known.get(path)?.text != text) {
    const words = new Set<string>();
    const pieces = piecesOf(text).join(" ");
    addWords(pieces, /\.(pug|haml|hamlet|jadelet|slim)$/.test(path), words);
    known.set(path, { text, words });
  }
  return known.get(path)!.words;
}
