// Puts `expect` together from Vitest's own matchers.
import * as matchers from "@vitest/expect";
import { getCurrentTest } from "@vitest/runner";
import * as chai from "chai";
import { lacking } from "./lacking";
import { addSerializer } from "./snapshots";

const { getState, setState } = matchers;

chai.use(matchers.JestExtend);
chai.use(matchers.JestChaiExpect);
chai.use(matchers.ChaiStyleAssertions);
chai.use(matchers.JestAsymmetricMatchers);

interface Assertion {
  withTest(test: unknown): Assertion;
  withContext(context: object): Assertion;
}

function assertion(value: unknown, message?: string) {
  setState({ assertionCalls: getState(expect).assertionCalls + 1 }, expect);
  const made = chai.expect(value, message) as unknown as Assertion;
  const test = getCurrentTest();
  return test ? made.withTest(test) : made;
}

/** What the running test has promised of its count of assertions. */
let promised: { isKept(count: number): boolean; error: Error; wanted: string } | undefined;

const promise = (wanted: string, isKept: (count: number) => boolean) =>
  void (promised = { wanted, isKept, error: Error() });

const hasAssertions = () => promise("at least one", (count) => count > 0);

export const expect = Object.assign(
  assertion,
  chai.expect,
  Reflect.get(globalThis, matchers.ASYMMETRIC_MATCHERS_OBJECT),
  {
    assert: chai.assert,
    getState: () => getState(expect),
    setState: (state: object) => setState(state, expect),
    extend: (more: object) => Object(chai.expect).extend(expect, more),
    addEqualityTesters: matchers.addCustomEqualityTesters,
    soft: (value: unknown, message?: string) =>
      assertion(value, message).withContext({ soft: true }),
    unreachable: (message = "") => chai.assert.fail(`expected not to be reached ${message}`.trim()),
    assertions: (wanted: number) => promise(String(wanted), (count) => count == wanted),
    hasAssertions,
    poll: lacking("expect.poll"),
    element: lacking("expect.element"),
    addSnapshotSerializer: addSerializer,
  },
) as matchers.ExpectStatic;

Object.defineProperty(globalThis, matchers.GLOBAL_EXPECT, { value: expect });
Object(expect).extend(matchers.customMatchers);

export function beginCounting(currentTestName: string, needsOne = false) {
  promised = undefined;
  if (needsOne) hasAssertions();
  setState({ assertionCalls: 0, currentTestName }, expect);
}

export function checkCount() {
  const count = getState(expect).assertionCalls;
  if (!promised || promised.isKept(count)) return;
  const message = `expected the number of assertions to be ${promised.wanted}, but got ${count}`;
  throw Object.assign(promised.error, { name: "AssertionError", message });
}

beginCounting("");
