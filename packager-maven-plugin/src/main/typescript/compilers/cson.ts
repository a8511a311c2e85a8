import type { Node } from "./coffee-api";

/** A map keeps its keys in the order written, even those that look like numbers. */
type Data = null | boolean | number | string | Data[] | Map<string, Data>;

const STRING = /^("([^"\\]|\\[^])*"|'([^'\\]|\\[^])*'|`([^`\\$]|\\[^]|\$(?!\{))*`)$/;
const NUMBER = /^(0[box][\da-f_]+|[\d_]*\.?[\d_]+(e[+-]?\d+)?)$/i;
const WORDS = new Map<string, Data>([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const ARITHMETIC = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
  ["%", (a, b) => a % b],
]);

/** Reads a CoffeeScript syntax tree as data. An empty file is an empty object. */
export function toJson(root: Node): string {
  const block = root.body ?? root;
  return print(withoutComments(block.expressions!).length ? read(block, block) : new Map());
}

function print(data: Data): string {
  if (Array.isArray(data)) return `[${data.map(print).join()}]`;
  if (!(data instanceof Map)) return JSON.stringify(data);
  return `{${[...data].map(([key, value]) => `${JSON.stringify(key)}:${print(value)}`).join()}}`;
}

/** The file is CoffeeScript, but only running it could tell its value. */
export class NotData extends Error {}

function refuse(node: Node, message = "this is code, not data"): never {
  throw Object.assign(new NotData(message), {
    location: node.locationData ?? { first_line: 0, first_column: 0 },
  });
}

const withoutComments = (nodes: Node[]) =>
  nodes.filter((node) => node.comment == null && (node.base ?? node).value !== "");

function read(node: Node, parent: Node): Data {
  const place = node.locationData ? node : parent;
  const fields = node.children.join();
  if (fields == "expressions") {
    const [only, extra] = withoutComments(node.expressions!);
    if (extra) refuse(extra, "a second value follows the first");
    return only ? read(only, place) : refuse(place);
  }
  if (fields == "body" && !("quote" in node)) return read(node.body!, place);
  if (node.base && !node.properties!.length) return read(node.base, place);
  if (fields == "objects") return withoutComments(node.objects!).map((item) => read(item, place));
  if (fields == "properties") {
    return new Map(withoutComments(node.properties!).map((property) => entry(property, place)));
  }
  if (fields == "first,second") return calculate(node, place);
  return fields ? refuse(place) : literal(node, place);
}

function entry(node: Node, parent: Node): [string, Data] {
  if (node.context != "object") refuse(node, "this key has no value");
  const name = node.variable!.base ?? node.variable!;
  const written = node.variable!.properties?.length ? undefined : name.value;
  const plain = typeof written != "object" && /^(?!\d)[\w$\x7f-\uffff]+$/.test(written ?? "");
  // CoffeeScript 1 holds a reserved word as a String object.
  const word = plain || name.value instanceof String;
  return [String(word ? name.value : read(node.variable!, parent)), read(node.value as Node, node)];
}

function calculate(node: Node, place: Node): Data {
  const operate = ARITHMETIC.get(node.operator!) ?? refuse(place);
  const first = read(node.first!, place);
  const [a, b] = node.second ? [first, read(node.second, place)] : [0, first];
  if (typeof a == "number" && typeof b == "number") return finite(operate(a, b), place);
  // CoffeeScript 1 turns interpolation into "+", so joining strings is allowed in both.
  return node.operator == "+" && typeof a == "string" && typeof b == "string"
    ? a + b
    : refuse(place);
}

const finite = (value: number, place: Node) =>
  isFinite(value) ? value : refuse(place, "JSON has no such number");

function literal(node: Node, place: Node): Data {
  const code = node.compile({ level: 3, indent: "" });
  if (WORDS.has(code)) return WORDS.get(code) as Data;
  if (NUMBER.test(code)) return finite(Number(code.replace(/_/g, "")), place);
  // The pattern admits one literal with no substitution, so the engine only decodes its escapes.
  return STRING.test(code) ? ((0, eval)(code) as string) : refuse(place);
}
