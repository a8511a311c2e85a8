// Leads a stack back to the sources, for the page that a person reads.
import type { Package } from "../require/require";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const FRAME = /(?:^\s*at (?:async )?|\(|@)(ROOT[:/]\S*):(\d+):(\d+)\)?$/;

function numbers(segment: string) {
  const values: number[] = [];
  let value = 0;
  let shift = 0;
  for (const character of segment) {
    const digit = DIGITS.indexOf(character);
    value |= (digit & 31) << shift;
    shift += 5;
    if (digit & 32) continue;
    values.push(value & 1 ? -(value >>> 1) : value >>> 1);
    value = shift = 0;
  }
  return values;
}

/** Lines and columns count from 1. */
function originalLine(mappings: string, line: number, column: number) {
  let original = 1;
  let found: number | undefined;
  for (const [index, segments] of mappings.split(";", line).entries()) {
    let generated = 1;
    for (const segment of segments.split(",")) {
      const [columns = 0, , lines] = numbers(segment);
      generated += columns;
      if (lines === undefined) continue;
      original += lines;
      if (index == line - 1 && (!found || generated <= column)) found = original;
    }
  }
  return found;
}

/** The frames of the stack that lie in the package, each on a line that names its source. */
export function sourceFrames(pkg: Package, stack: string) {
  return stack.split("\n").flatMap((text) => {
    const [, name, line, column] = FRAME.exec(text) ?? [];
    if (!name) return [];
    const path = decodeURI(name).slice("ROOT/".length);
    const file = name.startsWith("ROOT/") ? pkg.distribution?.[path] : undefined;
    const original = file?.mappings && originalLine(file.mappings, Number(line), Number(column));
    return `    at ${original ? `${file.sourcePath}:${original}` : `${path}:${line}`}`;
  });
}
