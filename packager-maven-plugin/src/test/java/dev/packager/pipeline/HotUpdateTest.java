package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.model.Json;
import dev.packager.testing.Folders;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.Served;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HotUpdateTest extends AppCase {
  private static final String REACT = "'react': '19.3.1', 'react-dom': '19.3.1'";
  private static final String RENDER =
      "import { createRoot } from 'react-dom/client'; import App from './App'; import { createElement } from 'react'; createRoot(document.body.appendChild(document.createElement('div'))).render(createElement(App));";

  private Served served;
  private Page page;

  @AfterEach
  void stopServing() {
    served.close();
  }

  private void open() {
    // A lock that the first build wrote would start a second, and reload the page.
    project.editor().add(List.of(), false);
    served = new Served(project);
    page = chromium.open(served.url());
    page.waitForFunction("document.querySelector('button')");
    mark();
  }

  private void mark() {
    page.evaluate("self.isSamePage = true");
  }

  private void edit(String file, String from, String to) {
    String text = Folders.read(folder.resolve(file));
    assertThat(text).contains(from);
    Folders.replace(folder.resolve(file), text.replace(from, to));
  }

  private void shows(String text, boolean isSamePage) {
    holds("document.querySelector('button')?.textContent == " + Json.quote(text), isSamePage);
  }

  private void holds(String condition, boolean isSamePage) {
    try {
      page.waitForFunction(condition, null, new Page.WaitForFunctionOptions().setTimeout(20_000));
    } catch (RuntimeException e) {
      throw new AssertionError(
          condition
              + " in "
              + page.evaluate("document.body.innerText")
              + chromium.errors()
              + project.log.text(),
          e);
    }
    assertThat(page.evaluate("!!self.isSamePage"))
        .as("no reload for " + condition)
        .isEqualTo(isSamePage);
    mark();
  }

  private void styled(String property, String value) {
    holds(
        "getComputedStyle(document.querySelector('button'))." + property + " == '" + value + "'",
        true);
  }

  @Test
  void aReactComponentKeepsItsStateUntilItsHooksChange() {
    RealLibraries.in(
        app(
            RENDER,
            "src/App.tsx",
            """

        import { memo, useState } from "react"; import { useStep } from "./step"; import { sign } from "./sign"; import s from "./a.module.css"; import "./b.css";
        const Counter = memo(() => { const [n, set] = useState(0); const step = useStep(); return <button className={s.one} value={step} onClick={() => set(n + step)}>a{sign}{n}</button>; });
        export default function App() { return <Counter />; }
        """,
            "src/step.ts",
            "import { useRef } from 'react'; export function useStep() { return 1; }",
            "src/sign.ts",
            "export const sign = ':';",
            "src/a.module.css",
            ".one { top: 1px }",
            "src/b.css",
            "button { left: 1px }"),
        REACT);
    open();
    page.click("button");
    edit("src/App.tsx", ">a{", ">b{");
    shows("b:1", true);
    edit("src/sign.ts", ":", "=");
    shows("b=1", true);
    edit("src/a.module.css", "1px", "2px");
    styled("top", "2px");
    edit("src/a.module.css", ".one {", ".two { right: 3px } .one { composes: two;");
    styled("right", "3px");
    edit("src/App.tsx", "import \"./b.css\";", "");
    styled("left", "auto");
    edit("src/step.ts", "1", "2");
    edit("src/App.tsx", ">b{", ">c{");
    holds("document.querySelector('button').value == 2", true);
    shows("c=1", true);
    page.click("button");
    shows("c=3", true);

    edit("src/step.ts", "return", "useRef(0); return");
    shows("c=0", true);
    page.click("button");
    edit("src/App.tsx", "const [n,", "const [other] = useState(7); const [n,");
    shows("c=0", true);
    assertThat(chromium.errors()).isEmpty();

    edit("src/main.ts", "import App", "document.title = 'new'; import App");
    holds("document.title == 'new'", false);
    edit("index.html", "<title>App", "<meta name=mark><title>App");
    holds("document.querySelector('[name=mark]')", false);
  }

  @Test
  void filesThatAreSavedTogetherAreSwappedTogether() {
    RealLibraries.in(
        app(
            RENDER,
            "src/App.tsx",
            "import { useState } from 'react'; import * as words from './words'; export default function App() { const [n, set] = useState(0); return <button onClick={() => set(n + 1)}>{words.w0()}{n}</button>; }",
            "src/words.ts",
            "export const w0 = () => 'a';"),
        REACT);
    open();
    page.click("button");
    edit("src/words.ts", ";", ", w1 = () => 'b';");
    edit("src/App.tsx", "words.w0", "words.w1");
    shows("b1", true);
    assertThat(chromium.errors()).isEmpty();
  }

  @Test
  void whatReactCannotSwapInPlaceIsMountedAnewOrRunsItsImportersAgain() {
    RealLibraries.in(
        app(
            RENDER,
            "src/App.tsx",
            "import Part from './Part'; export default function App() { return <button>{Part.sign}<Part /></button>; }",
            "src/Part.tsx",
            """
            import { useReducer, useState } from "react";
            export default function Old() { const [{ a }] = useState({
              a: "one",
            }); const [b] = useReducer((b) => b, "red"); return <>{a}{b}.</>; }
            """),
        REACT);
    open();
    edit("src/Part.tsx", "one", "two");
    shows("twored.", true);
    edit("src/Part.tsx", "red", "tan");
    shows("twotan.", true);
    edit("src/Part.tsx", "Old() { const [{ a }]", "New() { const [{ a = 1 }]");
    edit("src/Part.tsx", "{b}.", "{b}!");
    shows("twotan!", true);
    edit("src/Part.tsx", "export", "New.sign = '#'; export");
    shows("#twotan!", true);
  }

  @Test
  void anErrorShowsAndAFixRecovers() {
    RealLibraries.in(
        app(
            RENDER,
            "src/App.tsx",
            "import { useState } from 'react';\nexport default function App() { const [n, set] = useState(0); return <button onClick={() => set(n + 1)}>a{n}</button>; }"),
        REACT);
    open();
    page.click("button");
    String overlay = "document.querySelector('packager-errors')?.shadowRoot.textContent";
    edit("src/App.tsx", "a{n}", "b{n");
    holds(overlay + ".includes('src/App.tsx:2:')", true);
    edit("src/App.tsx", "b{n", "b{n}");
    holds("!" + overlay, true);
    shows("b1", true);

    edit("src/App.tsx", "b{n}", "c{n.x.y}");
    holds("!document.querySelector('button')", true);
    edit("src/App.tsx", "n.x.y", "n");
    shows("c0", true);

    edit("src/App.tsx", "export", "throw Error('at the top'); export");
    holds(overlay + ".includes('at the top')", true);
    edit("src/App.tsx", "throw Error('at the top'); export", "document.title = 'mended'; export");
    holds("document.title == 'mended' && !" + overlay, false);
  }

  @Test
  void vueKeepsItsStateAcrossTemplateStyleAndTailwindEdits() {
    RealLibraries.in(
        app(
            "import './a.css'; import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount(document.body.appendChild(document.createElement('div')));",
            "src/a.css",
            "@import 'tailwindcss';",
            "src/_top.scss",
            "$top: 1px;",
            "src/App.vue",
            "<script setup lang='ts'>import { ref } from 'vue'; const n = ref(0);</script><template><button @click='n++'>a{{ n }}</button></template><style scoped lang='scss'>@use 'top'; button { top: top.$top }</style>"),
        "'vue': '3.5.48', 'tailwindcss': '4.3.5'");
    open();
    page.click("button");
    edit("src/App.vue", ">a{{", " class='mt-3'>b{{");
    styled("marginTop", "12px");
    edit("src/_top.scss", "1px", "2px");
    styled("top", "2px");
    shows("b1", true);
    edit("src/App.vue", "ref(0)", "ref(5)");
    shows("b5", true);
    assertThat(chromium.errors()).isEmpty();
  }

  @Test
  void aSvelteComponentIsSwappedAndItsParentKeepsItsState() {
    RealLibraries.in(
        app(
            "import { mount } from 'svelte'; import App from './App.svelte'; mount(App, { target: document.body });",
            "src/App.svelte",
            "<script>import Label from './Label.svelte'; let n = $state(0);</script><button onclick={() => n++}><Label />{n}</button><style>button { top: 1px }</style>",
            "src/Label.svelte",
            "<b>a</b>"),
        "'svelte': '5.61.1'");
    open();
    page.click("button");
    edit("src/Label.svelte", ">a<", ">b<");
    shows("b1", true);
    edit("src/App.svelte", "1px", "2px");
    styled("top", "2px");
    assertThat(chromium.errors()).isEmpty();
  }

  @Test
  void aModuleAcceptsItselfOrWhatItImportsAndAnyOtherReloads() {
    app(
        """

        import "./own"; import { word } from "./word"; import "./plain"; import Work from "./work?worker";
        const show = (text: string) => ((self as any).word = text); show(word); new Work().onmessage = (event) => (document.title = event.data);
        import.meta.hot?.accept("./word.ts", (next) => show(next.word));
        """,
        "src/own.ts",
        """

        const button = document.body.appendChild(document.createElement("button")), runs = (import.meta.hot.data.runs ?? 0) + 1;
        button.textContent = "a" + runs;
        import.meta.hot.dispose((data) => { data.runs = runs; button.remove(); }); import.meta.hot.accept();
        """,
        "src/word.ts",
        "export const word = 'one';",
        "src/plain.ts",
        "self.plain = 1;",
        "src/work.ts",
        "postMessage('w1');");
    open();
    edit("src/own.ts", "\"a\"", "\"b\"");
    shows("b2", true);
    edit("src/word.ts", "one", "two");
    holds("self.word == 'two'", true);

    page.evaluate(
        "Object.defineProperty(document, 'hidden', { value: true, configurable: true }); document.dispatchEvent(new Event('visibilitychange'))");
    edit("src/word.ts", "two", "three");
    edit("src/own.ts", "\"b\"", "\"c\"");
    Page other = chromium.open(served.url());
    other.waitForFunction(
        "self.word && (self.word == 'three' && document.body.innerText == 'c1' || location.reload())",
        null,
        new Page.WaitForFunctionOptions().setPollingInterval(300));
    other.close();
    page.evaluate("delete document.hidden; document.dispatchEvent(new Event('visibilitychange'))");
    holds("self.word == 'three' && document.body.innerText == 'c3'", true);

    edit("src/work.ts", "w1", "w2");
    holds("document.title == 'w2'", false);
    edit("src/plain.ts", "1", "2");
    holds("self.plain == 2", false);
  }
}
