package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.RealLibraries;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SvelteTest extends AppCase {
  private static final String MOUNT =
      "import { mount, flushSync } from 'svelte'; import App from './App.svelte'; mount(App, { target: document.body });\n"
          + "const at = (name) => document.querySelector(name), css = (name, property) => getComputedStyle(at(name))[property];\n";

  @BeforeEach
  void listSvelte() {
    RealLibraries.in(project, "'svelte': '5.61.1'");
  }

  @Test
  void componentsModulesAndALibrarysSourcesShareOneRuntime() {
    project.library(
        "kit",
        "'type': 'module', 'exports': {'.': {'svelte': './dist/index.js'}}",
        "dist/index.js",
        "export { default as Tag, label } from './Tag.svelte'; export { shared } from './shared.svelte.js';",
        "dist/shared.svelte.js",
        "export const shared = $state({ n: 0 });",
        "dist/Tag.svelte",
        "<script module lang='ts'>export const label: string = 'tag';</script><script lang='ts'>import Inner from './Inner.svelte';</script><b><Inner /></b><style>b { top: 2px }</style>",
        "dist/Inner.svelte",
        "<script>import { shared } from './shared.svelte.js';</script>{shared.n}");
    app(
        MOUNT
            + "at('button').click(); flushSync(); self.result = [at('button').textContent, at('b').textContent, css('b', 'top'), css('button', 'top'), styled('own', 'top'), css('button', 'backgroundImage').includes('svg+xml')];",
        "svelte.config.js",
        "import { vitePreprocess } from '@sveltejs/vite-plugin-svelte'; export default { preprocess: vitePreprocess({ script: true }), compilerOptions: { runes: true } };",
        "src/App.svelte",
        """

        <script lang="ts">
          import { Tag, label, shared } from "kit";
          import { Counter } from "./counter.svelte";
          enum Step { Big = 5 }
          const zähler: Counter = new Counter();
        </script>
        <button class="own" onclick={() => { zähler.n += Step.Big; shared.n++ }}>{label} {zähler.twice}</button><Tag />
        <style lang="scss">@use "parts/sizes"; .own { top: sizes.$top; @include sizes.dot }</style>
        """,
        "src/counter.svelte.ts",
        "export class Counter { n: number = $state(0); twice = $derived(this.n * 2) }",
        "src/parts/_sizes.scss",
        "$top: 1px; @mixin dot { background: url(dot.svg) }",
        "src/parts/dot.svg",
        DOT);
    assertEveryWay("tag 10,1,2px,1px,auto,true");
  }

  @Test
  void whatThePreprocessorsDoToStylesIsDoneOrRefused() {
    app(
        MOUNT + "self.result = [css('p', 'top'), styled('own', 'top'), css('b', 'top')];",
        "svelte.config.js",
        "import all from 'svelte-preprocess'; import { vitePreprocess } from '@sveltejs/vite-plugin-svelte'; export default { preprocess: [vitePreprocess(), all({ scss: { prependData: '$top: 2px;' } })] };",
        "src/App.svelte",
        "<script>import B from './B.svelte';</script><p class=own>a</p><B /><style>@import './own.css';</style>",
        "src/own.css",
        ".own { top: 1px }",
        "src/B.svelte",
        "<b>b</b><style lang='scss' src='./b.scss'></style>",
        "src/b.scss",
        "b { top: $top }");
    assertThat(built(true, "")).isEqualTo("1px,auto,2px");
    assertThat(project.files("src/B.svelte", "<style global>b { top: 0 }</style>").failure())
        .contains("src/B.svelte: <style global> needs");
  }

  @Test
  void tailwindReadsItsClassesAndItsStyles() {
    RealLibraries.in(project, "'svelte': '5.61.1', 'tailwindcss': '4.3.5'");
    app(
        "import './a.css';"
            + MOUNT
            + "self.result = [css('p', 'marginTop'), css('p', 'paddingTop')];",
        "src/a.css",
        "@import 'tailwindcss';",
        "src/App.svelte",
        "<p class:mt-3={true}>a</p><style>@reference './a.css'; p { @apply p-2; }</style>");
    assertThat(built(true, "")).isEqualTo("12px,8px");
  }

  @Test
  void errorsAndWarningsPointIntoTheFile() {
    app(
        "import './A.svelte'; import './B.svelte'; import './c.svelte'; import './D.svelte'; import './E.svelte';",
        "src/A.svelte",
        "<p>\n{#if a}\n</p>",
        "src/B.svelte",
        "<p>a</p>\n<style lang='scss'>\np { top: $gone }\n</style>",
        "src/c.svelte.ts",
        "type A = 1;\n\ninterface B {}\nconst a: A = 1;\nf($state(1));",
        "src/D.svelte",
        "<script lang='ts'>\n\n  import './gone';\n</script>",
        "src/E.svelte",
        "<style lang='scss'>\ni {\nb { top: 0 }\n}\n</style>\n<i><b></b></i><img src='a.png'>");
    assertThat(project.failure())
        .contains(
            "src/A.svelte:3:1:",
            "src/B.svelte:3:10: Undefined variable",
            "src/c.svelte.ts:5:3: `$state(...)`",
            "src/D.svelte:3:10: cannot find",
            "src/E.svelte:6:15: `<img>` element should have an alt");
  }
}
