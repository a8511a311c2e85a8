package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.RealLibraries;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class VueTest extends AppCase {
  private static final String MOUNT =
      "import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount(document.body.appendChild(document.createElement('div')));\n"
          + "const at = (name) => document.querySelector(name), css = (name, property) => getComputedStyle(at(name))[property];\n";

  @BeforeEach
  void listVue() {
    RealLibraries.in(project, "'vue': '3.5.48'");
  }

  @Test
  void aComponentHasItsTypedPropsItsStylesAndItsAssets() {
    app(
            MOUNT
                + """

        self.result = [at("h1").textContent, css("h1", "top"), styled("title", "top"), css("h1", "left"), css("h1", "right"), css("h1", "color"), css("b", "top"), css("i", "top"), css("u", "top"),
          width(at("#a").src), width(at("#b").src), width(at("#c").src), backdrop("global"), at("x-own").tagName];
        """,
            "vite.config.js",
            "import vue from '@vitejs/plugin-vue'; export default { resolve: { alias: { '@': '/src' } }, plugins: [vue({ template: { compilerOptions: { isCustomElement: (tag) => tag.startsWith('x-') } } })] }",
            "src/App.vue",
            """

        <script setup lang="ts">import Title from "./Title.vue"; import Old from "./Old.vue";</script>
        <template><Title text="Hi" loud far /><Old /><b :class="$style.b" /><x-own />
          <img id="a" src="./dot.svg"><img id="b" src="@/dot.svg"><img id="c" src="/banner.svg"></template>
        <style module>.b { top: 4px }</style>
        <style>.global { background: url(./dot.svg) }</style>
        """,
            "src/Title.vue",
            """

        <script setup lang="ts">
        import type { Props } from "@/props";
        enum Colour { Red = "red" }
        const { text = "" } = defineProps<Props>(), colour = Colour.Red;
        </script>
        <template><h1 class="title">{{ text }} {{ loud }} {{ far }}</h1></template>
        <style scoped lang="scss">@use "sizes"; .title { top: sizes.$top; color: v-bind(colour) }</style>
        <style scoped>@import "./left.css";</style>
        <style scoped src="./right.sass"></style>
        """,
            "src/Old.vue",
            """

        <template><i class="i">{{ n }}</i><u /></template>
        <script>export default { data: () => ({ n: 1 }) }</script>
        <style lang="stylus">
          .i
            top 5px
        </style>
        <style lang="sass" scoped>
          u
            top: 6px
        </style>
        """,
            "src/props.ts",
            "import type { Far } from 'kit'; export interface Props extends Far { text?: string; loud: boolean }",
            "src/_sizes.scss",
            "$top: 1px;",
            "src/left.css",
            ".title { left: 2px }",
            "src/right.sass",
            "h1\n  right: 3px",
            "src/dot.svg",
            DOT,
            "public/banner.svg",
            BANNER)
        .library("kit", "'types': 'k.d.ts'", "k.d.ts", "export interface Far { far?: boolean }");
    assertEveryWay("Hi true true,1px,auto,2px,3px,rgb(255, 0, 0),4px,5px,6px,7,7,9,7,X-OWN");
    assertThat(outputs()).doesNotContain("/.packager/");

    project.files(
        "src/props.ts", "export interface Props { text?: string; loud: string; far: boolean }");
    assertThat(built(false, "")).startsWith("Hi  true,");
  }

  @Test
  void lazyComponentsAndThoseOfALibraryRender() {
    project.library(
        "kit",
        "'type': 'module'",
        "index.js",
        "import { defineAsyncComponent } from 'vue'; export { default as Tag, label } from './Tag.vue'; export const Late = defineAsyncComponent(() => import('./Late.vue'));",
        "Tag.vue",
        "<script lang='ts'>export const label: string = 'tag'</script><script setup lang='ts'>defineProps()</script><template><b>{{ label }}</b></template><style scoped>b { top: 2px; background: url(./dot.svg) }</style>",
        "Late.vue",
        "<template><u>late</u></template>",
        "dot.svg",
        DOT);
    app(
        MOUNT
            + "const timer = setInterval(() => { if (at('i') && at('u')) self.result = [document.body.innerText, css('b', 'top'), css('i', 'top'), css('b', 'backgroundImage').includes('svg+xml')] }, 10);",
        "src/App.vue",
        "<script setup>import { defineAsyncComponent } from 'vue'; import { Tag, Late, label } from 'kit'; const Lazy = defineAsyncComponent(() => import('./Lazy.vue'));</script><template><Tag />{{ label }}<Lazy /><Late /></template>",
        "src/Lazy.vue",
        "<template><i>lazy</i></template><style scoped>i { top: 3px }</style>");
    assertEveryWay("tagtaglazylate,2px,3px,true");
  }

  @Test
  void theFeatureFlagsAreSetAndTheConfigWins() {
    app(
        MOUNT + "self.result = [at('p').textContent, '__VUE_OPTIONS_API__' in self];",
        "src/App.vue",
        "<template><p>{{ n }}</p></template><script>export default { data: () => ({ n: 1 }) }</script>");
    assertThat(built(true, "")).isEqualTo("1,false");
    project.files(
        "vite.config.js",
        "import vue from '@vitejs/plugin-vue'; export default { plugins: [vue({ features: { optionsAPI: false } })] }");
    assertThat(built(true, "")).isEqualTo(",false");
  }

  @Test
  void errorsPointIntoTheComponent() {
    Map<String, String> faults = new LinkedHashMap<>();
    faults.put("<template>\n<p>\n</template>", "2:1: Element is missing end tag");
    faults.put(
        "<script setup>let a</script>\n<template>\n  <p v-else /></template>", "3:3: v-else");
    faults.put("<template>\n\n  <p v-else /></template>", "3:3: v-else");
    faults.put("<template><p /></template>\n<script setup>\nlet = = 1\n</script>", "3:");
    faults.put(
        "<script setup lang='ts'>\nimport type { P } from './gone';\ndefineProps<P>()\n</script>",
        "3:13: Failed to resolve import source");
    faults.put(
        "<template><p /></template>\n<script setup>\n\nimport './gone.js'\n</script>",
        "4:8: cannot find \"./gone.js\"");
    faults.put(
        "<template><p /></template>\n<style lang='scss'>\np { top: $gone }\n</style>",
        "3:10: Undefined variable");
    faults.put(
        "<template><p /></template>\n<style scoped>\np { top: 0\n</style>", "3:1: Unclosed block");
    faults.put(
        "<template><p /></template>\n<style lang=\"less\">p {}</style>",
        "2:8: Packager has no compiler for styles in less");
    faults.put(
        "\n<template lang='pug'>p</template>", "2: Packager has no compiler for templates in pug");
    faults.put(
        "<template><p /></template>\n<i18n>{}</i18n>", "2: a Vite plugin reads the block <i18n>");
    StringBuilder main = new StringBuilder();
    List<String> expected = new ArrayList<>();
    faults.forEach(
        (text, message) -> {
          String name = "A" + expected.size() + ".vue";
          project.files("src/" + name, text);
          main.append("import './").append(name).append("';");
          expected.add("src/" + name + ":" + message);
        });
    assertThat(app(main.toString()).failure()).contains(expected).doesNotContain("/.packager/");
  }

  @Test
  void whatOnlyAPluginCouldMakeWorkIsAnError() {
    app(
        "import './a'",
        "src/a.tsx",
        "export const a = <input\n v-model={self.a} />;",
        "vite.config.js",
        "import jsx from '@vitejs/plugin-vue-jsx'; export default { plugins: [jsx()] }");
    assertThat(project.failure()).contains("src/a.tsx:2:2: a directive in JSX");
    assertThat(
            project
                .files(
                    "vite.config.js",
                    "import auto from 'unplugin-auto-import/vite'; export default { plugins: [auto()] }")
                .failure())
        .contains("vite.config.js: the plugin unplugin-auto-import/vite adds imports");
  }

  @Test
  void withoutVueTheErrorSaysHowToAddIt() {
    project.manifest("");
    assertThat(app("import './A.vue'", "src/A.vue", "<template><p /></template>").failure())
        .contains("src/A.vue: this needs the library vue", "packager:add");
  }
}
