package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.testing.RealLibraries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VitestTest {
  @TempDir Path folder;
  private Project project;

  @BeforeEach
  void start() {
    project =
        new Project(folder)
            .files(
                "package.json",
                "{}",
                "index.html",
                "<script type=module src=/src/main.ts></script>",
                "src/main.ts",
                "throw Error('the app must not start');");
  }

  @Test
  void eachFileHasFreshModulesAndAFailureIsAtItsLine() {
    String fresh =
        "import { next } from '%s/count'; test('is fresh', () => { expect([next(), self.left, document.body.innerHTML, localStorage.a]).toEqual([1, undefined, '', undefined]); self.left = localStorage.a = document.body.innerHTML = 'x'; });";
    project.files(
        "src/count.ts",
        "let n = 0; export const next = () => ++n;",
        "src/a.test.ts",
        fresh.formatted("."),
        "src/__tests__/b.js",
        fresh.formatted("..").replace("; test", ";\ntest"),
        "src/__tests__/helper.ts",
        "export const a = 1;",
        "e2e/a.spec.ts",
        "import '@playwright/test';",
        "src/c.spec.ts",
        """

        import { afterEach, beforeAll, describe, expect, it } from "vitest";
        const order: string[] = [];
        beforeAll(() => void order.push("all")); afterEach(() => void order.push("each"));
        describe.each([1, 2])("row %i", (n) => it(`is ${n}`, () => expect(n).toBeLessThan(3)));
        it("has hooks", () => expect(order).toEqual(["all", "each", "each"]));
        it("differs", () => expect({ a: { b: 1, c: 2 } }).toEqual({ a: { b: 1, c: 3 } }));
        it("counts", () => expect.assertions(1));
        it.skip("waits", () => {}); it.todo("comes");
        it("stays", () => { document.body.innerHTML = "<form><button></button></form>"; document.querySelector("button")!.click(); history.pushState(null, "", "/a"); });
        it("is still there", async () => { await new Promise((done) => setTimeout(done, 100)); expect(location.pathname + import.meta.env.MODE).toBe("/atest"); });
        """);
    assertThat(project.test(""))
        .contains(
            "Tests run: 11, Failures: 2, Errors: 0, Skipped: 2",
            "src/c.spec.ts:7:",
            "-     \"c\": 3",
            "+     \"c\": 2",
            "src/c.spec.ts:8:",
            "FAILED")
        .doesNotContain("[39m");
    assertThat(Folders.read(folder.resolve("target/reports/TEST-src.c.spec.xml")))
        .contains("row 2 is 2");
    assertThat(project.test("a,c#row*"))
        .contains("Tests run: 3, Failures: 0, Errors: 0, Skipped: 0");
    assertThat(project.build().distribution()).doesNotContainKey("src/a.test");
  }

  @Test
  void mocksSpiesAndTimersWorkAsInVitest() {
    project
        .library("lib", "", "index.js", "exports.get = () => 'real';")
        .files(
            "vitest.config.ts",
            "import { defineConfig, configDefaults } from 'vitest/config'; export default defineConfig({ resolve: { alias: { '@': '/src' } }, test: { setupFiles: './setup.ts', exclude: [...configDefaults.exclude, 'old/**'], clearMocks: true } })",
            "setup.ts",
            "self.isSetUp = true; vi.mock('./src/early', () => ({ early: 'mocked' }));",
            "old/a.test.ts",
            "broken(",
            "src/early.ts",
            "export const early = 'real';",
            "src/a.ts",
            "export const a = () => 'a', kept = 'kept'; export default 'own';",
            "src/b.ts",
            "import { c } from './c'; export const b = () => 'b' + c;",
            "src/c.ts",
            "export const c = 'real';",
            "src/auto.ts",
            "export const auto = () => 'real';",
            "src/hand.ts",
            "export const hand = 'real';",
            "src/__mocks__/hand.ts",
            "export const hand = 'by hand';",
            "src/spied.ts",
            "export const spied = () => 'real';",
            "src/all.ts",
            "import own, { a, kept } from './a'; import { b } from './b'; import { get } from 'lib'; import { auto } from './auto'; import { hand } from './hand'; import { spied } from './spied'; import { early } from './early'; export const all = () => [own, a(), kept, b(), get(), auto(), hand, spied(), early].join();",
            "src/all.test.ts",
            """

        import { all } from "./all"; import * as module from "./spied";
        import { expect, test, vi } from "vitest";
        const { fake } = vi.hoisted(() => ({ fake: vi.fn(() => "fake") }));
        vi.mock("@/a", async (original) => ({ ...(await original<object>()), a: fake }));
        vi.mock(import("./b"), async () => await vi.importActual<typeof import("./b")>("./b"));
        vi.mock("./c", async () => ({ c: "late" }));
        vi.mock("lib", () => ({ get: () => "lib" })); vi.mock("./auto"); vi.mock("./hand");
        test("mocks", () => { vi.spyOn(module, "spied").mockReturnValue("spy"); expect(all()).toBe("own,fake,kept,blate,lib,,by hand,spy,mocked"); expect(fake).toHaveBeenCalledOnce(); });
        test("clears", () => expect([fake.mock.calls, self.isSetUp]).toEqual([[], true]));
        test("mocks later", async () => { vi.resetModules(); vi.doMock("./early", () => ({ early: "again" })); expect((await import("./early")).early).toBe("again"); });
        test("constructs", () => expect(new (vi.fn().mockImplementation(() => ({ a: 1 })))()).toEqual({ a: 1 }));
        test("timers", async () => {
          vi.useFakeTimers().setSystemTime(0); const run = vi.fn(); setTimeout(run, 60_000);
          await vi.advanceTimersByTimeAsync(60_000); expect([run.mock.calls.length, Date.now()]).toEqual([1, 60_000]);
        });
        """,
            "src/top.test.ts",
            "vi.mock('./c', () => ({ c: 'top' })); const { b } = await import('./b'); test('awaits', () => expect(b()).toBe('btop'));");
    assertThat(project.test("")).contains("Tests run: 6, Failures: 0, Errors: 0, Skipped: 0");
  }

  @Test
  void jestsGlobalsAndTestingLibraryWorkInCreateReactApp() throws IOException {
    Files.delete(folder.resolve("index.html"));
    RealLibraries.in(
            project,
            "'react': '19.3.1', 'react-dom': '19.3.1', '@testing-library/react': '16.3.3', '@testing-library/dom': '10.4.2', '@testing-library/jest-dom': '6.9.1'")
        .files(
            "public/index.html",
            "",
            "src/setupTests.js",
            "import '@testing-library/jest-dom';",
            "src/api.js",
            "export default () => 'real'; export const kept = 'kept';",
            "src/App.js",
            "import { useEffect, useState } from 'react'; import load, { kept } from './api'; export function App() { const [text, set] = useState(''); useEffect(() => void setTimeout(() => set(load() + kept), 500), []); return <p>{text}</p>; }",
            "src/App.test.js",
            """

            import { render, screen } from "@testing-library/react"; import { App } from "./App"; import load from "./api";
            jest.mock("./api", () => ({ __esModule: true, ...jest.requireActual("./api"), default: jest.fn() }));
            beforeEach(() => load.mockReturnValue("fake"));
            test("renders", async () => { jest.useFakeTimers(); render(<App />); expect(await screen.findByText("fakekept")).toBeInTheDocument(); jest.useRealTimers(); });
            test("is cleaned up and reset", (done) => { expect(document.body).toBeEmptyDOMElement(); expect(load).not.toHaveBeenCalled(); setTimeout(done); });
            test.each`a | b${1} | ${2}`("table $a", ({ a, b }) => expect(a + 1).toBe(b));
            test("late", (done) => void setTimeout(() => done(Error("too late")), 20));
            test("matcher", () => expect(document.body).toHaveClass("none"));
            """
                .replace("b${1}", "b\n${1}"));
    assertThat(project.test(""))
        .contains("Tests run: 5, Failures: 1, Errors: 1, Skipped: 0", "too late", "toHaveClass");
  }

  @Test
  void whatJestWouldRunIsRunOrNamed() {
    project.files(
        "package.json",
        "{\"jest\": {\"testMatch\": [\"**/*.check.js\"]}}",
        "src/graph.test.js",
        "const cy = { add: () => 1 };\ntest('graph', () => {\ncy.add(); });",
        "src/__tests__/loop.js",
        "[1, 2].forEach((n) => it('row ' + n, () => {}));",
        "src/__tests__/shared.js",
        "export const contract = () => it('is shared', () => {});",
        "src/Button/test.js",
        """
        test.each([1])("waits", (n, done) => void setTimeout(() => done(Error("late " + n)), 30));
        test("resets", () => { const run = jest.fn(() => 1); jest.resetAllMocks(); expect(run()).toBeUndefined(); });
        test("constructs", () => expect(new (jest.fn().mockReturnValue({ a: 1 }))()).toEqual({ a: 1 }));
        test("assigns", () => {
          process.env = { ...process.env, A: "1" }; process.env.NODE_ENV = "other"; Object.assign(navigator, { clipboard: 2 });
          expect([process.env.A, process.env.NODE_ENV, navigator.clipboard]).toEqual(["1", "other", 2]);
        });
        """,
        "e2e/a.spec.js",
        "it('a', () => {\n  cy.visit('/'); });");
    assertThat(project.test(""))
        .contains(
            "Tests run: 7, Failures: 0, Errors: 1, Skipped: 0",
            "late 1",
            "Not running src/__tests__/shared.js: it looks like a helper",
            "Not running e2e/a.spec.js: it is for Playwright or Cypress",
            "package.json: the option jest.testMatch is not applied");
  }

  @Test
  void whatVitestFailsFailsAndItsVariablesCanBeStubbed() {
    project.files(
        "vitest.config.ts",
        "export default { test: { unstubEnvs: true, expect: { requireAssertions: true } } }",
        ".env",
        "VITE_A=file",
        "src/a.ts",
        "export const a = 1, b = 2;",
        "src/b.ts",
        "export const b = 'real';",
        "src/env.ts",
        "import { b } from './b'; export const read = () => import.meta.env.VITE_A + b;",
        "src/a.test.ts",
        """
        import { describe, expect, test, vi } from "vitest"; import * as module from "./a";
        vi.mock("./a", () => ({ a: 3 }));
        vi.doMock("./b", async () => ({ b: "!" }));
        test.runIf(import.meta.env.VITEST)("stubs", async () => { vi.stubEnv("VITE_A", "stub"); expect((await import("./env")).read()).toBe("stub!"); });
        test("unstubs", () => expect(import.meta.env.VITE_A).toBe("file"));
        test("left out", () => expect(module.b).toBeUndefined());
        test("asserts nothing", () => {});
        describe.concurrent("together", () => test.each([1, 2])("%i", async () => { expect.assertions(1); await new Promise((done) => setTimeout(done)); expect(1).toBe(1); }));
        """);
    assertThat(project.test(""))
        .contains(
            "Tests run: 6, Failures: 1, Errors: 1, Skipped: 0",
            "has no export \"b\"",
            "at least one");
  }

  @Test
  void mockServiceWorkersServerIsItsBuildThatNeedsNoNode() {
    project
        .library(
            "msw",
            "'exports': {'./node': {'browser': null}}",
            "lib/native/index.mjs",
            "export const setupServer = () => 'in the page';")
        .files(
            "src/a.test.ts",
            "import { setupServer } from 'msw/node'; test('a', () => expect(setupServer()).toBe('in the page'));");
    assertThat(project.test("")).contains("Tests run: 1, Failures: 0, Errors: 0");
  }

  @Test
  void snapshotsThatEitherRunnerWroteAreCompared() {
    project.files(
        "src/a.test.ts",
        """
   describe("a", () => {
     test("new", () => { expect({ b: ["c"] }).toMatchSnapshot(); expect(document.createElement("p")).toMatchSnapshot(); });
     test("old", () => expect({ b: '"' }).toMatchSnapshot("hint"));
     test("inline", () => expect([1]).toMatchInlineSnapshot(`
       [
         1,
       ]
     `));
     test("differs", () => expect(2).toMatchSnapshot());
   });
   """,
        "src/__snapshots__/a.test.ts.snap",
        """
   exports[`a > new 1`] = `\\n{\\n  "b": [\\n    "c",\\n  ],\\n}\\n`;
   exports[`a > new 2`] = `<p />`;
   exports[`a old: hint 1`] = `Object {\\n  "b": "\\\\"",\\n}`;
   exports[`a > differs 1`] = `1`;
   """);
    assertThat(project.test(""))
        .contains("Tests run: 4, Failures: 1, Errors: 0", "\"a > differs 1\" does not match");
  }

  @Test
  void whatWeLackFailsByName() {
    project.files(
        "src/a.test.ts",
        """

        test("one", () => expect(1).toMatchSnapshot());
        test("two", () => vi.dynamicImportSettled());
        test("three", () => jest.isolateModules(() => {}));
        test("four", () => expect(1).toBeSomething());
        test("five", () => vi.doMock("./" + "main"));
        test("six", () => void Promise.reject(Error("unheard")));
        """,
        "src/empty.test.ts",
        "",
        "src/throws.test.ts",
        "throw Error('while loading');");
    assertThat(project.test(""))
        .contains(
            "the snapshot \"one 1\" is not there",
            "lacks vi.dynamicImportSettled",
            "lacks jest.isolateModules",
            "toBeSomething",
            "as a plain string",
            "unheard",
            "No test suite found",
            "src/throws.test.ts:1:7",
            "Failures: 0, Errors: 8");
    project.files("src/node.test.ts", "import 'node:fs'; import 'vitest/browser';");
    assertThat(project.test(""))
        .contains(
            "src/node.test.ts:1:8: cannot find \"node:fs\"",
            "cannot compile \"vitest/browser\"",
            "-Dtest='!name'");
    assertThat(project.test("!node")).contains("Tests run: ");
  }

  @Test
  void theStandardLayoutRunsBothKindsOnlyWithTheConventionsAndOnlyIsRefusedOnCi() {
    project
        .sources(
            "main.ts",
            "export const a = 1;",
            "main.test.ts",
            "import { a } from './main'; it.only('is beside', () => expect(a).toBe(1)); it('is left', () => {});")
        .files(
            "src/test/web/mocha.ts",
            "it.only('is for Mocha', function () { this.timeout(9000); });");
    assertThat(project.test("")).contains("Tests run: 1, Failures: 0", "marked .only");
    project.viteConventions = true;
    project.files(
        "src/test/web/other.ts",
        "import { expect, it } from 'vitest'; import { a } from '../main';\nit('imports vitest', () => expect(a).toBe(1));");
    assertThat(project.test("")).contains("Tests run: 4, Failures: 0, Errors: 0, Skipped: 1");
    project.isOnCi = true;
    assertThat(project.test(""))
        .contains(
            "src/test/web/mocha.ts:1:4:",
            "Remove .only",
            "src/main/web/main.test.ts",
            "Unexpected .only",
            "FAILED");
  }

  @Test
  void chaisDeepEqualShowsTheDifferenceInMocha() {
    RealLibraries.in(project, "'chai': '6.3.0'")
        .sources("main.ts", "")
        .files(
            "src/test/web/a.ts",
            "import { expect } from 'chai'; const row = (n) => ({ name: 'x'.repeat(50), deep: { n } }); it('a', () => expect(row(1)).to.deep.equal(row(2)));");
    assertThat(project.test("")).contains("-    n: 1", "+    n: 2");
  }
}
