package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.LibraryArtifact;
import dev.packager.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

/** npm libraries, from jars and from node_modules. */
class NpmTest extends BrowserCase {
  private void library(String name, String fields, String... files) {
    Path root = folder.resolve("node_modules").resolve(name);
    String own = name.replaceFirst(".*node_modules/", "");
    Folders.write(
        Folders.write(root, files),
        "package.json",
        "{\"name\": \""
            + own
            + "\", "
            + (fields.contains("version") ? "" : "\"version\": \"1.0.0\", ")
            + fields.replace('\'', '"')
            + "}");
  }

  private void jar(String coordinates, String root, boolean testOnly, String... files)
      throws IOException {
    Path jar = folder.resolve(coordinates.replace(':', '-') + ".jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (int i = 0; i < files.length; i += 2) {
        out.putNextEntry(new ZipEntry("META-INF/resources/" + root + "/" + files[i]));
        out.write(files[i + 1].getBytes(UTF_8));
      }
    }
    project.libraries.add(new LibraryArtifact(coordinates, jar, testOnly));
  }

  @Test
  void exportsBrowserAndNodeEnvResolveAsInABundler() {
    library(
        "@s/modern",
        "'type': 'module', 'license': 'MIT', 'imports': {'#x': {'browser': './x.js'}}, 'exports': {'.': {'node': './node.js', 'import': './web.js'}, './parts/*': './src/*.js', './theme.css': './a.css'}",
        "web.js",
        "export { default } from '#x';",
        "x.js",
        "export default 'web';",
        "node.js",
        "NODE",
        "src/a.js",
        "export const a = 'part';",
        "a.css",
        "body { color: rgb(7, 8, 9) }",
        "LICENSE",
        "Be nice.");
    library(
        "classic",
        "'main': 'lib/main', 'browser': {'./lib/io.js': './lib/io-web.js', 'fs': false}",
        "lib/main.js",
        "require('fs'); module.exports = require('./io') + (process.env.NODE_ENV === 'production' ? require('./prod') : require('./dev'));",
        "lib/io.js",
        "NODE",
        "lib/io-web.js",
        "module.exports = 'io';",
        "lib/prod.js",
        "module.exports = 'prod';",
        "lib/dev.js",
        "DEV",
        "deep/index.js",
        "exports.deep = 'deep';");
    project.sources(
        "main.ts",
        """
        import web from "@s/modern";
        import { a } from "@s/modern/parts/a";
        import "@s/modern/theme.css";
        import classic from "classic";
        import { deep } from "classic/deep";
        import plain from "./plain";
        self.result = [web, a, classic, deep, plain, getComputedStyle(document.body).color].join();
        """,
        "plain.js",
        "module.exports = require('classic') + process.env.NODE_ENV;");
    assertResultEveryWay("web,part,ioprod,deep,ioprodproduction,rgb(7, 8, 9)");
    BrowserPackage pkg = project.build();
    assertThat(Json.text(pkg.distribution())).doesNotContain("\"NODE\"", "DEV");
    assertThat(Json.text(pkg.packager().get("licenses")))
        .contains("@s/modern@1.0.0", "MIT", "Be nice.");
    assertThat(project.site().resolve("third-party-licenses.txt")).content().contains("Be nice.");
  }

  @Test
  void aLibraryThatIsImportedRequiredAndCopiedRunsOnce() {
    String counts = "self.runs = (self.runs ?? 0) + 1;";
    for (String place : List.of("dual", "user/node_modules/dual")) {
      library(
          place,
          "'exports': {'import': './a.mjs', 'require': './a.cjs'}",
          "a.mjs",
          counts + "export const x = 1;",
          "a.cjs",
          counts + "exports.x = 1;");
    }
    library("old", "'version': '2.0.0'", "index.js", "module.exports = 2;");
    library("user/node_modules/old", "'version': '1.0.0'", "index.js", "module.exports = 1;");
    library(
        "user",
        "'main': 'index.js'",
        "index.js",
        "require('dual'); module.exports = require('old');");
    project.sources(
        "main.ts",
        "import { x } from 'dual'; import old from 'old'; import user from 'user'; self.result = [self.runs, x, old, user, require('./p')].join();",
        "p.js",
        "module.exports = require('old')");
    assertResultEveryWay("1,1,2,1,2");
  }

  @Test
  void webJarsAndMvnpmJarsAreLibrariesAndTestScopeIsNeverPublished() throws IOException {
    jar(
        "org.webjars.npm:s__a:1.0.0",
        "webjars/s__a/1.0.0",
        false,
        "package.json",
        "{\"name\": \"@s/a\", \"module\": \"a.js\"}",
        "a.js",
        "export { b } from 'b';",
        "sub/package.json",
        "{}");
    jar(
        "org.mvnpm:b:2.0.0",
        "_static/b/2.0.0",
        false,
        "package.json",
        "{\"name\": \"b\"}",
        "index.js",
        "exports.b = 'b';");
    jar(
        "org.mvnpm:mock:1.0.0",
        "_static/mock/1.0.0",
        true,
        "package.json",
        "{\"name\": \"mock\"}",
        "index.js",
        "exports.m = 'FOR TESTS';");
    project
        .sources("main.ts", "import { b } from '@s/a'; self.result = b;")
        .files("src/test/web/a.ts", "import { m } from 'mock'; m;");
    assertResultEveryWay("b");
    BrowserPackage pkg = project.build();
    assertThat(Json.text(pkg.json())).doesNotContain("FOR TESTS");
    assertThat(pkg.packager().get("libraries"))
        .isEqualTo(List.of("org.mvnpm:b:2.0.0", "org.webjars.npm:s__a:1.0.0"));
    assertThat(project.sources("main.ts", "import 'mock';").failure())
        .contains("main.ts:1:8: cannot find \"mock\"", "<scope>test</scope>");
  }

  @Test
  void whatIsMissingIsAnErrorThatShowsTheDependency() {
    library(
        "needy",
        "'exports': './index.js'",
        "index.js",
        "require('peer');\nif (self.x) require('optional');",
        "hidden.js",
        "");
    String failure =
        project
            .sources(
                "main.ts",
                "import 'node:path';\nimport 'fs';\nimport '@scope/name/deep';\nimport 'needy';\nimport 'needy/hidden.js';")
            .failure();
    assertThat(failure)
        .contains(
            "main.ts:1:8: cannot find \"node:path\"", "<artifactId>path-browserify</artifactId>",
            "main.ts:2:8: cannot find \"fs\"", "built into Node.js",
            "<groupId>org.webjars.npm</groupId>", "<artifactId>scope__name</artifactId>",
            "node_modules/needy/index.js:1:9: cannot find \"peer\"", "under \"exports\"");
  }

  @Test
  void aLibraryCannotReachOutsideItself() throws IOException {
    project.files("secret.json", "\"SECRET\"").sources("main.ts", "import 'sly';");
    library(
        "sly",
        "'main': 'index.js'",
        "index.js",
        "import '../../secret.json'; import './link.json';");
    Files.createSymbolicLink(
        folder.resolve("node_modules/sly/link.json"), folder.resolve("secret.json"));
    assertThat(project.failure())
        .contains("cannot find \"../../secret.json\"", "cannot find \"./link.json\"");
  }
}
