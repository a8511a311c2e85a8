package dev.packager.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Boms;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.RealLibraries;
import dev.packager.testing.Verdaccio;
import java.nio.file.Path;
import java.util.Base64;
import org.cyclonedx.model.Bom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A developer's day with a generated project, a private registry, and no Node.js on the PATH. */
class WorkingDayIT {
  @TempDir Path temp;

  private static NpmPackage greet(String version) {
    return NpmPackage.of(
        "@acme/greet@" + version,
        "'license': 'MIT', 'type': 'module'",
        "index.js",
        "export const greet = (name) => `Hello ${name}, from " + version + "`;",
        "index.d.ts",
        "export function greet(name: string): string;");
  }

  @Test
  void aLibraryIsAddedHasTypesIsUpdatedAndIsInTheSbom() throws Exception {
    String path = WithoutNode.path();
    Maven.in(temp).env("PATH", path).succeeds(Archetype.arguments("shop", "-Dtemplate=react"));
    Path project = temp.resolve("shop");
    String login = Base64.getEncoder().encodeToString("ann:s3cret".getBytes(UTF_8));
    try (Verdaccio registry =
        new Verdaccio(temp.resolve("registry"), RealLibraries.url()).publish(greet("1.0.0"))) {
      Folders.write(
          project, ".npmrc", registry.url().substring("http:".length()) + ":_auth=${NPM_AUTH}\n");
      Maven maven = Maven.in(project).env("PATH", path).env("npm_config_registry", registry.url());
      String add = "-Dpackager.library=@acme/greet";
      assertThat(maven.fails("packager:add", add)).contains("NPM_AUTH");
      maven.env("NPM_AUTH", login);
      StringBuilder log = new StringBuilder(maven.succeeds("compile", "packager:add", add));

      String main = "src/main/web/main.tsx";
      String source =
          "import { greet } from \"@acme/greet\";\n" + Folders.read(project.resolve(main));
      Folders.write(project, main, source + "document.title = greet(1);\n");
      String tsc = "node " + RealLibraries.nodeModules().resolve("typescript/bin/tsc") + " -p .";
      assertThat(registry.tools.run(project, tsc).log().strip().lines())
          .singleElement()
          .asString()
          .contains("main.tsx", "'number' is not assignable to parameter of type 'string'");
      Folders.write(project, main, source + "document.title = greet(\"Ann\");\n");

      registry.publish(greet("1.1.0"), greet("2.0.0"));
      log.append(
          maven.succeeds(
              "-X",
              "packager:outdated",
              "packager:update",
              "package",
              "packager:tree",
              "packager:sbom",
              "-DskipTests"));

      assertThat(log)
          .containsPattern("@acme/greet +1.0.0 +1.1.0 +2.0.0")
          .contains("@acme/greet: 1.0.0 -> 1.1.0")
          .containsPattern("react-dom 18.2.0  1\\d\\d.\\d kB")
          .doesNotContain("s3cret");
      assertThat(log.toString().lines().filter(line -> line.contains(login)))
          .allMatch(line -> line.contains("env.NPM_AUTH"));
      assertThat(Folders.read(project.resolve("node_modules/@acme/greet/index.js")))
          .contains("1.1.0");
      Bom bom = Boms.valid(Folders.read(project.resolve("target/packager/bom.json")));
      assertThat(Boms.urls(bom, true))
          .containsExactly(
              "pkg:maven/org.webjars.npm/react-dom@18.2.0?type=jar",
                  "pkg:maven/org.webjars.npm/react@18.2.0?type=jar",
              "pkg:maven/org.webjars.npm/scheduler@0.23.0?type=jar", "pkg:npm/%40acme/greet@1.1.0");
      try (Chromium chromium = new Chromium()) {
        assertThat(
                chromium
                    .open(project.resolve("target/shop-1.0.0-SNAPSHOT.html").toUri().toString())
                    .title())
            .isEqualTo("Hello Ann, from 1.1.0");
      }
    }
  }
}
