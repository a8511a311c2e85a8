package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.RealLibraries;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SassTest extends AppCase {
  @BeforeEach
  void useTheRegistry() {
    project.npmRegistry = RealLibraries.url();
  }

  @Test
  void bothSyntaxesModulesAliasesAndThePreludeWorkAndAUrlStartsFromItsPartial() {
    app(
        """

        import "./a.scss"; import "./b.sass"; import s from "./c.module.scss"; import text from "./c.module.scss?inline";
        self.result = [backdrop("a"), backdrop("mixed"), backdrop("computed"), styled("b", "top"), styled(s.card, "left"), s.gap, text.includes("left: 3px"), styled("plain", "top"), styled("found", "top")];
        """,
        "vite.config.js",
        """

        export default { resolve: { alias: { "@": "/src" } }, css: { preprocessorOptions: {
          scss: { additionalData: '// first\\n@use "@/theme/sizes" as *;', loadPaths: ["shared"] }, sass: { additionalData: (source) => "$b: 2px\\n" + source } } } };
        """,
        "src/a.scss",
        """

        @use "theme"; @use "far"; @import "theme/plain.css";
        $here: "here";
        .mixed { @include theme.banner }
        .computed { background: url("./#{$here}.svg") }
        """,
        "src/theme/_index.scss",
        ".a { background: url(dot.svg) } @mixin banner { background: url('./a b.svg') }",
        "src/theme/_sizes.scss",
        "$gap: 3px;",
        "src/theme/plain.css",
        ".plain { top: 5px }",
        "shared/_far.scss",
        ".found { top: 6px }",
        "src/theme/dot.svg",
        DOT,
        "src/dot.svg",
        BANNER,
        "src/theme/a b.svg",
        BANNER,
        "src/here.svg",
        DOT,
        "src/b.sass",
        ".b\n  top: $b",
        "src/c.module.scss",
        ".card { left: $gap } :export { gap: $gap * 2 }");
    assertEveryWay("7,9,7,2px,3px,6px,true,5px,6px");
  }

  @Test
  void bootstrapTakesChangedVariablesAndKeepsItsDeprecationsToItself() {
    RealLibraries.in(project, "'bootstrap': '5.3.8', 'sass-embedded': '1.109.0'");
    app(
        "import './a.scss'; self.result = styled('text-bg-primary', 'backgroundColor');",
        "src/a.scss",
        "$primary: #010203;\n@import '~bootstrap/scss/bootstrap';");
    assertThat(built(true, "")).isEqualTo("rgb(1, 2, 3)");
    assertThat(project.log.text())
        .contains("src/a.scss:2:9: Sass @import rules are deprecated")
        .doesNotContain("node_modules/bootstrap");
    app("import './a.scss'", "src/a.scss", "@use 'bootstrap' with ($primary: 'no colour');");
    assertThat(project.failure())
        .contains("src/a.scss:1:", "It arose at node_modules/bootstrap/scss/");
  }

  @Test
  void aLibraryBringsItsOwnSassItsFontsAndWhatItNeeds() {
    project
        .library(
            "kit",
            "'exports': {'.': {'sass': './s/kit.scss', 'default': './kit.js'}}",
            "s/_kit.scss",
            "@use 'inner'; .kit { background: url(../dot.svg); top: inner.$top }",
            "dot.svg",
            DOT,
            "kit.js",
            "import './own.scss';",
            "own.scss",
            "$a: 8px; .own { top: $a }")
        .library("kit/node_modules/inner", "", "_index.scss", "$top: 4px;");
    app(
        "import './a.scss'; import 'kit'; self.result = [backdrop('kit'), styled('kit', 'top'), styled('own', 'top')];",
        "src/a.scss",
        "@use 'pkg:kit';");
    assertEveryWay("7,4px,8px");
    assertThat(outputs()).doesNotContain("/.packager/");
  }

  @Test
  void aChangedPartialRebuildsJustWhatUsesIt() {
    app(
            "import './a.scss'; import './b.scss'; import './c'; self.result = styled('a', 'top');",
            "src/a.scss",
            "@use 'top'; .a { top: top.$top }",
            "src/b.scss",
            ".b { top: 0 }",
            "src/c.ts",
            "",
            "src/_top.scss",
            "$top: 1px;")
        .build();
    assertThat(project.logOfBuild()).contains("Nothing to compile");
    assertThat(project.files("src/_top.scss", "$top: 2px;").logOfBuild()).contains("(1 changed)");
    assertThat(built(false, "")).isEqualTo("2px");
  }

  @Test
  void errorsAreAtTheirPlaceAndNothingOutsideTheProjectIsRead(@TempDir Path outside) {
    app(
        "import './a.scss'",
        "vite.config.js",
        "export default { css: { preprocessorOptions: { scss: { additionalData: '$a: 1;\\n$b: 2;' } } } }");
    assertThat(project.files("src/a.scss", "\n.a { top: $gone }").failure())
        .contains("src/a.scss:2:11: Undefined variable", "2 | .a { top: $gone }");
    assertThat(
            project
                .files("src/a.scss", "@use 'b';", "src/_b.scss", "\n\n.b { top: 1px + 1em }")
                .failure())
        .contains("src/_b.scss:3:11:");
    Path secret = Folders.write(outside, "secret.scss", ".a { top: 0 }").resolve("secret.scss");
    for (Object url : List.of(secret, secret.toUri(), folder.resolve("src").relativize(secret))) {
      assertThat(project.files("src/a.scss", "@use '" + url + "';").failure())
          .contains("src/a.scss:1:1: Can't find stylesheet");
    }
  }

  @Test
  void aLoopThatNeverEndsIsStoppedAndTheNextSheetCompiles() {
    project.timeLimit = Duration.ofSeconds(2);
    project.files(
        "src/main.ts",
        "import './a.scss'; import './b.scss';",
        "src/a.scss",
        "@while true { @warn 'again' }",
        "src/b.scss",
        ".b { top: $gone }");
    assertThat(project.failure())
        .contains("src/a.scss: Sass did not finish in 2 s", "src/b.scss:1:11");
  }

  @Test
  void aLoopThatWarnsIsToldAsTooSlowWhereverTheLimitFalls() {
    app("import './a.scss'", "src/a.scss", "@while true { @warn 'again' }");
    for (int millis = 0; millis < 200; millis += 10) {
      project.timeLimit = Duration.ofMillis(millis);
      assertThat(project.failure()).contains("src/a.scss: Sass did not finish");
    }
  }

  @Test
  void theVersionFollowsTheProjectsSassAndNoneIsFetchedUntilASheetNeedsIt(@TempDir Path cache) {
    project.withEmptyCache(cache).library("sass", "'version': '1.109.7'");
    assertThat(app("", "src/unused.scss", "broken {").logOfBuild()).doesNotContain("Fetching");
    assertThat(app("import './a.scss'", "src/a.scss", "").logOfBuild())
        .containsPattern("Fetching sass-embedded-\\S+ 1.109.0");
    project.offline = true;
    assertThat(project.files("src/a.scss", "a { top: 0 }").logOfBuild()).doesNotContain("Fetching");
  }
}
