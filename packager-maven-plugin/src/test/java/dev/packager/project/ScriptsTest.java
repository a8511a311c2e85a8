package dev.packager.project;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.NpmPackage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptsTest {
  private static String steps(String scripts) {
    return new PackageScripts("package.json", NpmPackage.json("{'scripts': {" + scripts + "}}"))
        .steps("build").stream()
            .map(
                step ->
                    (step.variables().isEmpty() ? "" : step.variables())
                        + (step.needsShell() ? "sh: " : "")
                        + step.toString())
            .collect(Collectors.joining("; "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      'build': 'tsc -b&&vite build' # tsc -b; vite build
      'prebuild': 'a', 'build': 'b', 'postbuild': 'c' # a; b; c
      'build': 'cross-env A=1 B=2 npx vite build' # {A=1, B=2}vite build
      'build': 'A=1 npm run x -- --mode m', 'x': 'tsc && vite build' # {A=1}tsc; {A=1}vite build --mode m
      'build': 'npm run x --mode m', 'x': 'vite build' # npm run x --mode m
      'build': 'yarn x --base /a/ && pnpm run y', 'x': 'vite build', 'y': 'z' # vite build --base /a/; z
      'build': 'run-p check \\"only {@}\\" --', 'check': 'vue-tsc', 'only': 'vite build' # vue-tsc; vite build
      'build': 'run-s build:*', 'build:a': 'a' # run-s build:*
      'build': 'npm run build' # npm run build
      'build': './node_modules/.bin/vite build' # vite build
      'build': 'vite build --mode $MODE' # sh: vite build --mode $MODE
      'build': 'tsc || true && vite build' # sh: tsc || true && vite build
      'build': 'vite build > log' # sh: vite build > log
      """)
  void aScriptIsReadAsItsSteps(String scripts, String expected) {
    assertThat(steps(scripts)).isEqualTo(expected);
  }

  @Provide
  Arbitrary<String> lines() {
    return Arbitraries.of(
            "a", "b=c", " ", "  ", "\t", "'", "\"", "&&", "&", "$x", "\\", ";", "|", "#", "''", "-")
        .list()
        .ofMaxSize(9)
        .map(parts -> String.join("", parts));
  }

  @Property(tries = 3000, seed = "22")
  void whatIsNotLeftToAShellMeansWhatItDoesToOne(@ForAll("lines") String line) throws IOException {
    List<Step> steps = Step.of("build", "tool " + line);
    if (steps.size() == 1 && !steps.get(0).needsShell() && !line.contains("&&")) {
      Process shell = new ProcessBuilder("sh", "-c", "printf '[%s]' tool " + line).start();
      assertThat(
              steps.get(0).words().stream()
                  .map(word -> "[" + word + "]")
                  .collect(Collectors.joining()))
          .isEqualTo(new String(shell.getInputStream().readAllBytes(), UTF_8));
    }
    assertThat(Step.of("build", line)).allMatch(step -> !step.words().isEmpty());
  }

  @Test
  void aStarAndAKeyAllowNoMoreThanTheySay() {
    assertThat(
            Stream.of(
                "base=/a/",
                "css.preprocessorOptions.scss.additionalData",
                "build.rolldownOptions.input.a=b",
                "build.minify=terser"))
        .allMatch(AllowList.CONFIG_KEY::allows);
    assertThat(
            Stream.of(
                "basement=1",
                "build.minify=false",
                "build.target=es2015",
                "css.preprocessorOptions.less.math",
                "build.rollupOptions.output.dir=a"))
        .noneMatch(AllowList.CONFIG_KEY::allows);
    assertThat(Stream.of("vite-plugin-svgr-loader", "vite-plugin-pwa", "vitest-preview"))
        .noneMatch(AllowList.PLUGIN::allows);
  }

  @Test
  void theManualRepeatsTheAllowList() {
    Function<List<String>, String> cell =
        entries ->
            entries.stream()
                .map(entry -> entry.replace("|", "\\|").replaceFirst("^(.*?)( \\(.*)?$", "`$1`$2"))
                .collect(Collectors.joining(", "));
    assertThat(Folders.read(Path.of("../docs/migrating.md")))
        .contains(
            Stream.of(AllowList.values())
                .map(
                    row ->
                        ("| "
                                + row.title
                                + " | "
                                + cell.apply(row.done)
                                + " | "
                                + cell.apply(row.harmless())
                                + " |\n")
                            .replace("|  |", "| |"))
                .collect(Collectors.joining()));
  }
}
