package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.Dependency;
import dev.packager.model.LibraryArtifact;
import dev.packager.report.Sbom;
import dev.packager.store.Sha256;
import dev.packager.testing.Boms;
import dev.packager.testing.Folders;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.RealLibraries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cyclonedx.model.Bom;
import org.cyclonedx.model.Component;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The goals tree and sbom. */
class ReportsTest extends RegistryCase {
  private static final String MODULE = "'type': 'module', 'sideEffects': false, 'license': 'MIT'";
  private static final NpmPackage TIMER =
      NpmPackage.of(
          "timer@1.0.0", MODULE, "index.js", "export const tick = '" + "t".repeat(5000) + "';");
  private static final String MAIN =
      "import { view } from '@ui/view'; import { unused } from 'shaken'; import 'sheet/a.css'; self.result = view;";

  @BeforeEach
  void lock() {
    registry.publish(
        TIMER,
        NpmPackage.of(
            "@ui/view@2.0.0+a",
            "'type': 'module', 'license': '(MIT OR Apache-2.0)', 'dependencies': {'timer': '1'}",
            "index.js",
            "import { tick } from 'timer'; export const view = [tick];"),
        NpmPackage.of("shaken@1.0.0", MODULE, "index.js", "export const unused = 1;"),
        NpmPackage.of(
            "sheet@1.0.0", "'licenses': [{'type': 'Our own <terms>'}]", "a.css", "p{color:red}"));
    publish(
        "tool-aix@1.0.0 'os': ['aix']",
        "tool@1.0.0 'dependencies': {'timer': '1'}, 'optionalDependencies': {'tool-aix': '1'}");
    project.manifest(
        "'dependencies': {'@ui/view': '2', 'shaken': '1', 'sheet': '1'}, 'devDependencies': {'tool': '1'}");
    project.optimize = true;
    project.includeSource = false;
  }

  private void asApp(String main) {
    RealLibraries.lend(registry, "@esbuild");
    project.files(
        "index.html", "<script type=module src=/src/main.js></script>", "src/main.js", main);
  }

  private String tree(String... names) {
    int start = project.log.text().length();
    assertThat(project.<List<String>>report(reports -> reports.tree(List.of(names), true)))
        .isEmpty();
    return project.log.text().substring(start);
  }

  private String sbom() {
    return project.report(
        reports ->
            reports
                .sbom(new Sbom.Subject("com.example", "app", "1.0-SNAPSHOT", "jar"), true)
                .json("0.1.0"));
  }

  @Test
  void theTreeSaysWhatEachLibraryAddsToThePage() {
    asApp(MAIN);

    assertThat(tree().replaceAll("\\[INFO] ", ""))
        .containsPattern(
            "\\+- @ui/view 2.0.0\\+a  \\d+ B\n\\|  \\\\- timer 1.0.0  5.0 kB\n\\+- shaken 1.0.0\n\\+- sheet 1.0.0  1\\d B\n"
                + "\\\\- tool 1.0.0  \\(dev, with 1 for single platforms\\)\n   \\\\- timer 1.0.0  5.0 kB\n6 libraries; 3 in the page, 5.0 kB");
    assertThat(tree("timer"))
        .contains("@ui/view", "tool 1.0.0", "timer")
        .doesNotContain("shaken", "sheet", "Compiled");
    assertThat(
            project.<String>report(
                reports -> reports.lacks(reports.tree(List.of("view"), true).get(0)).getMessage()))
        .contains("package-lock.json: it has no library named \"view\"", "such as @ui/view");

    project.files("src/main.js", "import 'nowhere';");
    assertThat(tree())
        .contains("there are no sizes, since the page cannot be built", "timer 1.0.0\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"app", "scripts", "package"})
  void whatIsInThePageIsRequiredHoweverItIsBuilt(String page) {
    if (page.equals("app")) {
      asApp(MAIN);
    } else {
      project.sources("main.js", MAIN).optimize = page.equals("scripts");
    }
    List<String> required =
        new ArrayList<>(
            List.of("pkg:npm/%40ui/view@2.0.0%2Ba", "pkg:npm/sheet@1.0.0", "pkg:npm/timer@1.0.0"));
    // A page that is not optimized has no tree shaking.
    required.addAll(page.equals("package") ? List.of("pkg:npm/shaken@1.0.0") : List.of());

    assertThat(Boms.urls(Boms.valid(sbom()), true)).containsExactlyInAnyOrderElementsOf(required);
  }

  @Test
  void itHasHashesLicencesAndTheGraphAndIsTheSameInEveryCheckout() {
    asApp(MAIN);
    String json = sbom();
    Bom bom = Boms.valid(json);

    Component timer = Boms.component(bom, "pkg:npm/timer@1.0.0");
    assertThat(timer.getHashes().get(0).getAlgorithm()).isEqualTo("SHA-512");
    assertThat(
            "sha512-"
                + Base64.getEncoder()
                    .encodeToString(HexFormat.of().parseHex(timer.getHashes().get(0).getValue())))
        .isEqualTo(TIMER.integrity());
    assertThat(timer.getLicenses().getLicenses().get(0).getId()).isEqualTo("MIT");
    assertThat(json)
        .contains("\"expression\": \"(MIT OR Apache-2.0)\"", "\"name\": \"Our own <terms>\"")
        .doesNotContain("127.0.0.1", temp.toString());
    assertThat(Boms.urls(bom, false))
        .containsExactly("pkg:npm/shaken@1.0.0", "pkg:npm/tool-aix@1.0.0", "pkg:npm/tool@1.0.0");
    assertThat(Boms.graph(bom))
        .containsEntry(
            "pkg:npm/tool@1.0.0", List.of("pkg:npm/timer@1.0.0", "pkg:npm/tool-aix@1.0.0"));
    assertThat(Boms.graph(bom).get("pkg:maven/com.example/app@1.0-SNAPSHOT?type=jar")).hasSize(4);

    project =
        new Project(Folders.copy(folder, temp.resolve("other")))
            .withEmptyCache(temp.resolve("other cache"));
    project.npmRegistry = registry.url();
    project.optimize = true;
    project.includeSource = false;
    project.layOut();
    assertThat(sbom()).isEqualTo(json);
  }

  @Test
  void whereTheProjectsOwnToolBuildsItsProductionDependenciesAreRequired() {
    project.manifest(
                "'scripts': {'build': 'exit 1'}, 'dependencies': {'@ui/view': '2', 'shaken': '1'}, 'devDependencies': {'tool': '1'}")
            .builder =
        "node";

    assertThat(Boms.urls(Boms.valid(sbom()), true))
        .containsExactly(
            "pkg:npm/%40ui/view@2.0.0%2Ba", "pkg:npm/shaken@1.0.0", "pkg:npm/timer@1.0.0");
    assertThat(tree()).contains("no sizes, since the project's own tool builds the page");
  }

  @Test
  void librariesThatAreCompiledIntoAStyleSheetAreInThePage() {
    project = new Project(folder);
    project.optimize = true;
    project.includeSource = false;
    RealLibraries.in(
        project,
        "'bootstrap': '5.3.8', 'tailwindcss': '4.3.5', '@tailwindcss/forms': '0.5.10', 'ms': '2.1.3'");
    asApp("import './a.scss'; import './b.css';");
    project.files(
        "src/a.scss",
        "@use 'bootstrap/scss/mixins/clearfix'; p { @include clearfix.clearfix; }",
        "src/b.css",
        "@import 'tailwindcss'; @plugin '@tailwindcss/forms';");
    List<String> required =
        List.of(
            "pkg:npm/%40tailwindcss/forms@0.5.10",
            "pkg:npm/bootstrap@5.3.8", "pkg:npm/tailwindcss@4.3.5");

    assertThat(Boms.urls(Boms.valid(sbom()), true)).isEqualTo(required);
    // Now the sheets come from the cache.
    project.files("src/main.js", "import './a.scss'; import './b.css'; self.edited = true;");
    assertThat(Boms.urls(Boms.valid(sbom()), true)).isEqualTo(required);
    assertThat(tree()).contains("bootstrap 5.3.8  compiled into the CSS");
  }

  @Test
  void webJarsAndPackagesAreInItToo() throws IOException {
    Path jar = temp.resolve("timer.jar");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (String[] file :
          List.of(
              new String[] {
                "package.json",
                "{\"name\": \"timer\", \"version\": \"1.5.0\", \"license\": \"isc\"}"
              },
              new String[] {"index.js", "exports.tick = 1;"})) {
        zip.putNextEntry(new ZipEntry("META-INF/resources/webjars/timer/1.5.0/" + file[0]));
        zip.write(file[1].getBytes(UTF_8));
      }
    }
    project.libraries.add(new LibraryArtifact("org.webjars.npm:timer:1.5.0", jar, false));
    Map<String, Object> charts = Project.packageOf("main", "");
    charts.putAll(
        NpmPackage.json(
            "{'version': '3', 'packager': {'licenses': {'d3@7.9.0': {'license': 'ISC'}}}, 'dependencies': {'a b': {'version': '1', 'distribution': {'main': {'content': ''}}}}}"));
    for (String spec :
        List.of(
            "User/charts:feature/x",
            "com.example:kit:1.0",
            "https://example.org/p.json?token=secret")) {
      project.dependencies.add(
          new Dependency(
              "p" + spec.length(),
              spec,
              Sha256.of(spec),
              () -> new BrowserPackage(charts),
              spec.startsWith("https")));
    }
    project.sources("main.js", MAIN);
    String json = sbom();
    Bom bom = Boms.valid(json);

    String webJar = "pkg:maven/org.webjars.npm/timer@1.5.0?type=jar";
    assertThat(Boms.urls(bom, true))
        .contains(
            webJar,
            "pkg:github/user/charts@feature%2Fx",
            "pkg:maven/com.example/kit@1.0?type=json",
            "pkg:generic/a%20b@1",
            "pkg:npm/d3@7.9.0");
    assertThat(Boms.urls(bom, false)).contains("pkg:generic/p39@3");
    assertThat(Boms.graph(bom)).containsEntry("pkg:npm/%40ui/view@2.0.0%2Ba", List.of(webJar));
    assertThat(Boms.component(bom, webJar).getHashes().get(0).getValue())
        .isEqualTo(Sha256.of(Content.of(jar)));
    assertThat(json).contains("pkg:npm/timer@1.5.0", "\"id\": \"ISC\"").doesNotContain("secret");
  }

  @Test
  void aLinkedLibraryIsOneComponentWithoutItsDevelopmentDependencies() {
    project
        .manifest("'dependencies': {'@acme/ui': 'workspace:*'}")
        .files(
            "pnpm-workspace.yaml",
            "packages: [ui]",
            "ui/package.json",
            "{\"name\": \"@acme/ui\", \"version\": \"1.0.0\", \"license\": \"ISC\", \"dependencies\": {\"timer\": \"1\"}, \"devDependencies\": {\"shaken\": \"1\"}}",
            "ui/index.js",
            "import { tick as t } from 'timer'; export const tick = [t];",
            "pnpm-lock.yaml",
            """
            lockfileVersion: '9.0'
            importers:
              .: {dependencies: {'@acme/ui': {specifier: 'workspace:*', version: 'link:ui'}}}
              ui:
                dependencies: {timer: {specifier: '1', version: 1.0.0}}
                devDependencies: {shaken: {specifier: '1', version: 1.0.0}}
            packages:
              timer@1.0.0: {resolution: {integrity: '%s'}}
              shaken@1.0.0: {resolution: {}}
            snapshots: {timer@1.0.0: {}, shaken@1.0.0: {}}
            """
                .formatted(TIMER.integrity()))
        .sources("main.js", "import { tick } from '@acme/ui'; self.result = tick;");
    String linked = "pkg:generic/%40acme%2Fui@1.0.0";

    for (String builder : List.of("native", "node")) {
      project.builder = builder;
      Bom bom = Boms.valid(sbom());
      assertThat(Boms.urls(bom, true)).containsExactly(linked, "pkg:npm/timer@1.0.0");
      assertThat(Boms.graph(bom)).containsEntry(linked, List.of("pkg:npm/timer@1.0.0"));
      assertThat(Boms.component(bom, linked).getLicenses().getLicenses().get(0).getId())
          .isEqualTo("ISC");
    }
  }
}
