package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import dev.packager.testing.Folders;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.Served;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TailwindTest extends AppCase {
  private static final String FORMS = "'@tailwindcss/forms': '0.5.10', ";

  @Test
  void version4HasItsDirectivesAndFindsClassesWhereItsScannerWould() {
    RealLibraries.in(project, FORMS + "'tailwindcss': '4.3.5'")
        .library("kit", "", "dist/a.js", "'mt-7'");
    app(
        """

        import "./a.css"; import s from "./b.module.css";
        const top = (n) => styled("mt-" + n, "marginTop");
        self.result = [styled("text-brand", "color"), styled("card", "paddingTop"), backdrop("card"), styled(s.b, "color"), styled("bg-old", "backgroundColor"),
          styled("three", "top"), styled("form-input", "paddingLeft"), styled("w-[calc(1px_+_2px)]", "width"), top(5), top(6), top(7), top(8), top(9)];
        """,
        "src/a.css",
        "@import './tw.css'; @import './parts/card.css';",
        "src/tw.css",
        """

        @import "tailwindcss"; @theme { --color-brand: #010203 }
        @plugin "@tailwindcss/forms"; @plugin "./three.ts"; @config "../tw.config.js";
        @source "../node_modules/kit"; @source not "../drafts"; @source inline("mt-9");
        """,
        "src/parts/card.css",
        ".card { @apply p-2 select-none; background: url(dot.svg) }",
        "src/parts/dot.svg",
        DOT,
        "src/b.module.css",
        "@reference './tw.css'; .b { @apply text-brand }",
        "src/three.ts",
        "import plugin from 'tailwindcss/plugin'; const top: string = '3px'; export default plugin(({ addUtilities }) => addUtilities({ '.three': { top } }));",
        "tw.config.js",
        "module.exports = { theme: { extend: { colors: { old: '#040506' } } } }",
        "notes/page.html",
        "<p class='mt-5'>",
        ".gitignore",
        "/dist/",
        "dist/old.html",
        "<p class='mt-6'>",
        "drafts/a.html",
        "<p class='mt-8'>");
    assertEveryWay(
        "rgb(1, 2, 3),8px,7,rgb(1, 2, 3),rgb(4, 5, 6),3px,12px,3px,20px,0px,28px,0px,36px");
    assertThat(outputs()).contains("-webkit-user-select").doesNotContain("/.packager/");

    assertThat(project.logOfBuild()).contains("Nothing to compile");
    project.files("notes/new.md", "`mt-6`");
    assertThat(built(true, "")).contains(",20px,24px,");
  }

  @ParameterizedTest
  @CsvSource({
    "3.4.18, tailwindcss/tailwind.css",
    "4.3.5, tailwindcss/index.css",
    "3.4.18, kit/three.css",
    "4.3.5, kit/four.css"
  })
  void aSheetThatAScriptImportsFromALibraryGoesThroughIt(String version, String sheet) {
    RealLibraries.in(project, "'tailwindcss': '" + version + "'")
        .library(
            "kit",
            "",
            "three.css",
            "@import 'tailwindcss/utilities';",
            "four.css",
            "@import 'tailwindcss';",
            "done.css",
            ".done{backdrop-filter:none;background:url(dot.svg)}",
            "dot.svg",
            DOT);
    app(
        "import '"
            + sheet
            + "'; import 'kit/done.css'; self.result = [styled('mt-5', 'marginTop'), backdrop('done')]",
        "tailwind.config.js",
        "export default { content: ['./src/*.ts'] }");
    assertThat(built(false, "")).isEqualTo("20px,7");
    assertThat(built(true, "")).isEqualTo("20px,7");
    assertThat(outputs()).contains(".done{backdrop-filter:none;").doesNotContain("@tailwind ");
  }

  @Test
  void aVariantInsideAPseudoElementAppliesToThatElement() {
    RealLibraries.in(project, "'tailwindcss': '4.3.5'");
    app(
        """
        import "./a.css";
        const before = (className) => getComputedStyle(document.body.appendChild(Object.assign(document.createElement("p"), { className })), "::before");
        self.result = [before("old").top, before("new").top, before("new").content, before("before:sm:top-3").top];
        """,
        "src/a.css",
        "@import 'tailwindcss'; .old:before { @apply sm:top-1 } .new::before { content: 'a::b:after'; @apply sm:top-2 }");
    assertEveryWay("4px,8px,\"a::b:after\",12px");
  }

  @Test
  void version3RunsItsConfigItsPluginsAndWhatASheetImports() {
    RealLibraries.in(project, FORMS + "'tailwindcss': '3.4.18'");
    app(
        """

        import "./a.css"; import "./b.scss";
        self.result = [styled("text-brand", "color"), styled("card", "paddingTop"), backdrop("card"), styled("b", "color"), styled("form-input", "paddingLeft"), styled("mt-" + 5, "marginTop"), styled("mt-" + 6, "marginTop"), getComputedStyle(document.body).margin];
        """,
        "postcss.config.js",
        "export default { plugins: { tailwindcss: { config: './config/tw.ts' }, autoprefixer: {} } }",
        "config/tw.ts",
        """

        import type { Config } from "tailwindcss"; import { brand } from "./colors";
        export default { content: ["./src/**/*.{ts,html}", "!./src/drafts/**"], theme: { extend: { colors: { brand } } }, plugins: [require("@tailwindcss/forms")] } satisfies Config;
        """,
        "config/colors.js",
        "console.group(require('os').homedir()); export const brand = '#010203';",
        "src/a.css",
        "@import 'tailwindcss/base'; @import 'tailwindcss/components'; @import './parts/card.css'; @import 'tailwindcss/utilities';",
        "src/parts/card.css",
        "@layer components { .card { @apply p-2; background: url(dot.svg) } }",
        "src/parts/dot.svg",
        DOT,
        "src/b.scss",
        "$name: b; .#{$name} { color: theme('colors.brand'); user-select: none }",
        "src/page.html",
        "<p class='mt-5'>",
        "src/drafts/a.html",
        "<p class='mt-6'>");
    assertEveryWay("rgb(1, 2, 3),8px,7,rgb(1, 2, 3),12px,20px,0px,0px");
    assertThat(outputs()).contains("-webkit-user-select");

    try (Served served = new Served(project)) {
      Page page = chromium.open(served.url());
      project.files(
          "config/colors.js",
          "export const brand = '#090909';",
          "src/new.html",
          "<p class='mt-6'>");
      page.waitForFunction(
          "styled('b', 'color') == 'rgb(9, 9, 9)' && styled('mt-6', 'marginTop') == '24px'");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.4.18", "4.3.5"})
  void errorsNameTheirPlaceAndAConfigReachesNothingOutside(String version, @TempDir Path outside) {
    RealLibraries.in(project, "'tailwindcss': '" + version + "'");
    String start =
        version.startsWith("3")
            ? "@tailwind utilities;"
            : "@import 'tailwindcss'; @config '../tailwind.config.js';";
    app(
        "import './a.css'; 'p-2'",
        "src/a.css",
        "@import './b.css';" + start,
        "src/b.css",
        "\n.b { @apply p-2 nothing-such }",
        "tailwind.config.js",
        "module.exports = { content: ['./src/*.ts', '../elsewhere/**'] }");
    assertThat(project.failure()).contains("src/b.css:2:17:", "nothing-such");
    assertThat(project.files("src/b.css", "").logOfBuild())
        .contains("`../elsewhere/**` is not in this project");
    assertThat(project.files("tailwind.config.js", "\nlet = = 1").failure())
        .contains("tailwind.config.js:2:");
    Path secret = Folders.write(outside, "secret.js", "").resolve("secret.js");
    Map.of(
            "require('fs').readFileSync('" + secret + "')",
            "secret.js is not a file of this project",
            "require('fs').readFileSync('.env')",
            ".env is not a file of this project",
            "require('" + secret + "')",
            "cannot find",
            "require('child_process').execSync('true')",
            "child_process.execSync is not available")
        .forEach(
            (code, message) ->
                assertThat(project.files("tailwind.config.js", code, ".env", "KEY=1").failure())
                    .contains("tailwind.config.js: ", message));
    project.timeLimit = Duration.ofSeconds(3);
    assertThat(project.files("tailwind.config.js", "for (;;);").failure())
        .contains("src/a.css: Tailwind did not finish in 3 s");
  }

  @Test
  void autoprefixerInAConfigAddsPrefixesWithoutTailwind() {
    app("import './a.css'", "src/a.css", ".a { user-select: none }").build();
    assertThat(outputs()).doesNotContain("-webkit-user-select");
    project.files("postcss.config.js", "export default { plugins: { autoprefixer: {} } }").build();
    assertThat(outputs()).contains("-webkit-user-select");
  }
}
