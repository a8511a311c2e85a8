// Compares values with the snapshots that the project's own runner has written. It writes none.
import { getCurrentTest } from "@vitest/runner";
import { format, type NewPlugin, plugins } from "@vitest/pretty-format";
import * as chai from "chai";
import { lacking } from "./lacking";

const mockFunction: NewPlugin = {
  test: (value) => !!value?._isMockFunction,
  serialize(value, config, indentation, depth, refs, print) {
    const name = /^(vi\.fn\(\)|spy|Mock)$/.test(value.getMockName())
      ? ""
      : ` ${value.getMockName()}`;
    const inner = indentation + config.indent;
    const field = (key: string) =>
      `\n${inner}"${key}": ${print(value.mock[key], config, inner, depth, refs)},`;
    const calls = value.mock.calls.length
      ? ` {${field("calls")}${field("results")}\n${indentation}}`
      : "";
    return `[MockFunction${name}]${calls}`;
  },
};

const {
  ReactTestComponent,
  ReactElement,
  DOMElement,
  DOMCollection,
  Immutable,
  AsymmetricMatcher,
} = plugins;
const serializers = [
  ReactTestComponent,
  ReactElement,
  DOMElement,
  DOMCollection,
  Immutable,
  AsymmetricMatcher,
  mockFunction,
];
const stored: Record<string, string> = {};
const counts = new Map<string, number>();
let titles: string[] = [];

export const addSerializer = (plugin: NewPlugin) => void serializers.unshift(plugin);

/** Takes the text of the test file's `.snap` file, which is a script. */
export const readSnapshots = (text = "") => void Function("exports", text)(stored);

/** Takes the titles of the test that starts, and of its suites. */
export function beginSnapshots(path: string[]) {
  titles = path;
  if (getCurrentTest()?.result?.retryCount) counts.clear();
}

function compare(value: unknown, expected: string, name: string) {
  // Before version 29, Jest wrote "Object {" and escaped quotes.
  const [actual, old] = [false, true].map((isOld) =>
    format(value, {
      plugins: serializers,
      escapeRegex: true,
      printFunctionName: false,
      printBasicPrototype: isOld,
      escapeString: isOld,
    })
      .replace(/\r\n?/g, "\n")
      .trim(),
  );
  if (expected == actual || expected == old) return;
  const shown = /\b(Object \{|Array \[)/.test(expected) ? old : actual;
  throw new chai.AssertionError(`${name} does not match`, {
    actual: shown,
    expected,
    showDiff: true,
  });
}

const missing = (name: string) =>
  Error(
    `${name} is not there, and Packager writes none. Write it with Vitest or Jest, and commit it.`,
  );

function matchStored(value: unknown, hint?: string) {
  const forVitest = [...titles, hint ?? []].flat().join(" > ");
  const count = (counts.get(forVitest) ?? 0) + 1;
  counts.set(forVitest, count);
  const expected =
    stored[`${forVitest} ${count}`] ??
    stored[`${titles.join(" ")}${hint ? ": " + hint : ""} ${count}`];
  const name = `the snapshot "${forVitest} ${count}"`;
  if (expected == undefined) throw missing(name);
  compare(value, expected.trim(), name);
}

function matchInline(value: unknown, written?: string) {
  if (written == undefined) throw missing("the inline snapshot");
  const indentation = /^\s*?\n([ \t]*)\S/.exec(written)?.[1] ?? "";
  compare(value, written.replaceAll("\n" + indentation, "\n").trim(), "the inline snapshot");
}

for (const [name, match] of Object.entries({
  toMatchSnapshot: matchStored,
  toMatchInlineSnapshot: matchInline,
})) {
  chai.Assertion.addMethod(name, function (this: object, text?: string) {
    if (typeof text == "object" || chai.util.flag(this, "negate"))
      lacking(`this form of ${name}`)();
    match(chai.util.flag(this, "object"), text);
  });
}
for (const name of [
  "toMatchFileSnapshot",
  "toThrowErrorMatchingSnapshot",
  "toThrowErrorMatchingInlineSnapshot",
])
  chai.Assertion.addMethod(name, lacking(name));
