package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who does each job, on a machine where no Node.js can be had. */
class DecisionTest extends ScriptCase {
  private static final String VITE = "'build': 'vite build'";

  @BeforeEach
  void withoutNode() {
    project.environment.remove("PATH");
    project.files("index.html", PAGE, "src/main.js", "document.body.append('built');");
  }

  private Project manifest(String scripts, String libraries) {
    return project.manifest("'scripts': {" + scripts + "}, 'devDependencies': {" + libraries + "}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      'prebuild': 'node make.cjs', 'build': 'vite build' # {} # the step "node make.cjs" in the script "prebuild" is not run
      'postinstall': 'patch-package', 'build': 'vite build' # {} # the step "patch-package" in the script "postinstall" is not run
      'build': 'vite build && vite build --mode other' # {} # the step "vite build --mode other"
      'build': 'vite build && rimraf dist/mock.js' # {} # the step "rimraf dist/mock.js"
      'build': 'rm public/mock.js && vite build' # {} # the step "rm public/mock.js"
      'build': 'vite build --minify false' # {} # --minify of vite build
      'build': 'TARGET=a vite build' # {} # the variable TARGET
      'build': 'vite build --mode $MODE' # {} # the step "vite build --mode $MODE"
      'build': 'vite build' # { esbuild: { drop: ["console"] } } # the option esbuild.drop is not applied
      'build': 'vite build' # { oxc: { jsx: { runtime: "classic" } } } # the option oxc.jsx.runtime
      'build': 'vite build' # { build: { rollupOptions: { plugins: [{ name: "a" }] } } } # the option build.rollupOptions.plugins
      'build': 'vite build' # { build: { rollupOptions: { external: ["a"] } } } # the option build.rollupOptions.external
      'build': 'vite build' # { css: { modules: { generateScopedName: "[local]" } } } # the option css.modules.generateScopedName
      'build': 'vite build' # { assetsInclude: ["**/*.csv"] } # the option assetsInclude
      'build': 'vite build' # { nextYearsOption: 1 } # the option nextYearsOption
      'build': 'vite build' # { plugins: [require("vite-plugin-pwa").VitePWA()] } # the plugin vite-plugin-pwa is not run
      'build': 'vite build' # { plugins: [require("@vitejs/plugin-react")({ babel: { presets: ["a"] } })] } # the option babel.presets of @vitejs/plugin-react
      'build': 'vite build' # require("@acme/config").make() # the config is made by @acme/config
      """)
  void whatIsUnknownGoesToNodeAndWithoutOneIsNamedInAWarning(
      String scripts, String config, String reason) {
    manifest(scripts, "").files("vite.config.cjs", "module.exports = " + config);
    String log = project.logOfBuild();
    assertThat(log)
        .contains(
            "Build: on Node.js, because otherwise " + reason,
            "cannot get http://127.0.0.1:9/",
            "Build: Packager, because no Node.js is available");
    assertThat(log.lines()).anyMatch(line -> line.startsWith("[WARNING]") && line.contains(reason));
    assertThat(project.singleFile()).exists();
    project.builder = "native";
    assertThat(project.logOfBuild())
        .contains(reason, "because <builder> is native")
        .doesNotContain("Fetching Node.js");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      '@angular/core': '1' # src/a.js # `` # this is an app in Angular
      '@solidjs/vite-plugin': '1' # src/a.js # `` # this is an app in Solid
      '@vue/cli-service': '1' # public/index.html # <%= BASE_URL %> # this is an app for Vue CLI
      `` # src/main.js # import "./a.less" # Packager cannot compile "./a.less"
      `` # src/main.js # import text from "./a.csv"; alert(text) # Packager cannot compile "./a.csv"
      `` # src/main.js # import text from "./a.md"; alert(text) # Packager cannot compile "./a.md"
      `` # src/main.js # import "virtual:routes" # Packager cannot find "virtual:routes"
      `` # src/main.js # import "./a.css" # browsers do not support this CSS rule
      `` # postcss.config.cjs # module.exports = { plugins: { "postcss-simple-vars": {} } } # the PostCSS plugin postcss-simple-vars
      """)
  void whatWasAnErrorNeedsNodeAndSaysWhy(
      String libraries, String file, String text, String reason) {
    manifest(VITE, libraries)
        .files(
            "src/a.less",
            "",
            "src/a.csv",
            "a,b",
            "src/a.md",
            "# a",
            "src/a.css",
            "@import-normalize;",
            file,
            text);
    assertThat(project.failure())
        .contains(
            "cannot get http://127.0.0.1:9/", "It is needed because " + reason, "<nodeMirror>");
    project.builder = "native";
    assertThat(project.failure()).contains(reason.replace("Packager ", ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      'react-scripts': '5' # src/service-worker.ts # `` # this service worker is not built
      '@craco/craco': '7' # craco.config.js # `` # the changes that @craco/craco makes
      `` # webpack.config.js # `` # webpack's config is not applied
      `` # tsconfig.json # {"compilerOptions": {"emitDecoratorMetadata": true}} # emitDecoratorMetadata is not applied
      """)
  void aFileOrALibraryCanAskForMore(String libraries, String file, String text, String reason) {
    manifest(VITE, libraries).files(file, text);
    assertThat(project.logOfBuild())
        .contains("Build: on Node.js, because otherwise " + reason)
        .containsPattern("WARNING.*" + reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      tsc -p sw.json # {"compilerOptions": {"outDir": "public"}} # true
      tsc --project sw.json # {"compilerOptions": {"outFile": "public/sw.js"}} # true
      tsc -b # {"compilerOptions": {"outDir": "lib"}} # true
      tsc public/sw.ts # {} # true
      tsc # {"compilerOptions": {"outDir": "lib"}} # false
      tsc -b # {"extends": "./quiet", "compilerOptions": {"outDir": "lib"}} # false
      tsc -b # {"compilerOptions": {"outDir": "node_modules/.tmp"}, "references": [{"path": "."}]} # false
      tsc -p sw.json --noEmit # {"compilerOptions": {"outDir": "public"}} # false
      """)
  void aTscThatWritesScriptsIsNoMereCheck(String step, String config, boolean writes) {
    project.typeCheck = false;
    manifest("'build': '" + step + " && vite build'", "")
        .files(
            "sw.json",
            config,
            "quiet.json",
            "{\"compilerOptions\": {\"noEmit\": true}}",
            "tsconfig.json",
            "{\"compilerOptions\": {}, \"references\": [{\"path\": \"./sw.json\"}]}");
    assertThat(project.logOfBuild())
        .contains(
            writes
                ? "Build: on Node.js, because otherwise the step \"tsc"
                : "Build: Packager, with no Node.js");
  }

  @Test
  void aScriptThatOnlyStartsMavenCountsAsNone() {
    manifest("'build': 'cd .. && mvn package', 'test': './mvnw test | tee log'", "");
    assertThat(project.logOfBuild() + project.test(""))
        .contains("with no Node.js")
        .doesNotContain("WARNING");
  }

  @Test
  void whatOnlyWeKnowOfThePomKeepsAJobOurs() {
    project.env.put("API_URL", "/api");
    manifest("'prebuild': 'node make.cjs', 'test': 'vitest --coverage', " + VITE, "")
        .files("vite.config.js", "export default {}", "src/a.test.js", "it('runs', () => {})");
    assertThat(project.logOfBuild()).contains("Build: on Node.js");
    project.files("src/main.js", "document.body.append(process.env.API_URL)");
    assertThat(project.logOfBuild())
        .contains(
            "Build: Packager, because only the built-in builder supports the POM's API_URL in <env>",
            "\"node make.cjs\"");
    project.ownFeatures = List.of("<aliases>");
    assertThat(project.test(""))
        .contains("Tests: Packager", "--coverage of vitest")
        .doesNotContain("Tests: on Node.js");
  }

  @Test
  void aTestThatNeedsNodeFailsAsAnyOtherWhereThereIsNone() {
    project.ignoresTestFailures = true;
    manifest(VITE + ", 'test': 'vitest'", "")
        .files("src/a.test.js", "it('encodes', () => Buffer.from('a'))");
    for (int run = 0; run < 2; run++) {
      assertThat(project.test(""))
          .contains("cannot get http://127.0.0.1:9/", "Tests run: 1, Failures: 0, Errors: 1")
          .doesNotContain("FAILED:");
    }
  }

  @Test
  void whatCannotChangeTheResultStaysOursAndSoDoesATypo() {
    manifest(
            "'prepare': 'husky', 'build': 'rimraf dist && cross-env CI=true vite build --outDir out', 'test': 'echo \\'Error: no test specified\\' && exit 1'",
            "")
        .files(
            "vite.config.js",
            "export default { server: { port: 1 }, build: { sourcemap: true, target: 'esnext' }, test: { globalSetup: 'a' }, plugins: [{ name: 'a', apply: 'serve' }] }");
    assertThat(project.logOfBuild())
        .contains("Build: Packager, with no Node.js")
        .doesNotContain("WARNING");
    assertThat(project.test("")).contains("No tests to run").doesNotContain("Node.js");
    assertThat(project.files("src/main.js", "import './typo.js'").failure())
        .contains("cannot find \"./typo.js\"")
        .doesNotContain("Node.js");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      vitest --coverage # a.txt # `` # --coverage of vitest
      mocha # a.txt # `` # the step "mocha"
      vitest # vite.config.js # export default { test: { coverage: { enabled: true } } } # the option test.coverage.enabled
      vitest # vitest.config.js # export default { test: { environment: "node" } } # the option test.environment
      jest # jest.config.js # `` # this Jest config is not read
      """)
  void theTestsAreDecidedApart(String script, String file, String text, String reason) {
    manifest(VITE + ", 'test': '" + script + "'", "")
        .files(file, text, "src/a.test.js", "it('runs', () => {})");
    assertThat(project.logOfBuild()).contains("Build: Packager, with no Node.js");
    assertThat(project.test(""))
        .contains(
            "Tests: on Node.js, because otherwise " + reason,
            "Tests run: 1, Failures: 0, Errors: 0")
        .containsPattern("WARNING.*" + Pattern.quote(reason));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      vite build --mode staging # {} # `` # `` # staging /staging true production
      vite build # { mode: "staging" } # `` # `` # staging /staging true production
      vite build -m=production # { mode: "staging" } # `` # `` # production /live true production
      vite build --mode staging # {} # `` # production # production /live true production
      vite build # {} # NODE_ENV=development # `` # production /live false development
      NODE_ENV=development VITE_API=/own vite build # {} # `` # `` # production /own false development
      """)
  void theModeIsOursToFollow(
      String script, String config, String dotEnv, String ofPom, String shown) {
    project.mode = ofPom.isEmpty() ? null : ofPom;
    project.optimize = true;
    manifest("'build': '" + script + "'", "")
        .files(
            "vite.config.js",
            "export default " + config,
            ".env",
            dotEnv,
            ".env.staging",
            "VITE_API=/staging",
            ".env.production",
            "VITE_API=/live",
            "src/main.js",
            "const { MODE, VITE_API, PROD } = import.meta.env; document.body.append([MODE, VITE_API, PROD, process.env.NODE_ENV].join(' '))");
    assertThat(project.logOfBuild()).contains("Build: Packager, with no Node.js");
    assertShows(shown);
  }

  @Test
  void theBaseIsOursToFollow() throws IOException {
    project.optimize = true;
    manifest("'build': 'vite build --base=/flag/'", "").build();
    assertThat(page()).contains("\"/flag/assets/");
    Files.delete(project.base.resolve("index.html"));
    manifest("'build': 'PUBLIC_URL=/script react-scripts build'", "")
        .files("public/index.html", "<body>", "src/index.js", "alert(1)")
        .build();
    assertThat(page()).contains("\"/script/assets/");
    project.environment.put("PUBLIC_URL", "/machine");
    manifest("'build': 'react-scripts build'", "").build();
    assertThat(page()).contains("\"/machine/assets/");
    project.env.put("PUBLIC_URL", "/pom");
    project.build();
    assertThat(page()).contains("\"/pom/assets/");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Date.now()", "+new Date()", "Math.random()"})
  void aConfigThatReadsTheClockRunsInEachBuild(String value) {
    manifest(VITE, "")
        .files(
            "vite.config.js",
            "export default { define: { __T__: " + value + " } }",
            "src/main.js",
            "alert(__T__)");
    assertThat(Json.text(project.build().distribution()))
        .isNotEqualTo(Json.text(project.build().distribution()));
  }
}
