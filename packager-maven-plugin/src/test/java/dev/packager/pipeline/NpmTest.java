package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.LibraryArtifact;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** npm libraries, from jars and from node_modules. */
class NpmTest extends BrowserCase {
  private void library(String name, String fields, String... files) {
    project.library(name, fields, files);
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
            "-Dpackager.library=@scope/name", "under \"exports\"");
    assertThat(project.sources("main.ts", "import 'needy';").failure())
        .contains(
            "node_modules/needy/index.js:1:9: cannot find \"peer\"",
            "from src/main/web/main.ts through needy");
  }

  @Test
  void aDefaultImportOfALibraryThatIsAlsoRequiredIsItsFunction() {
    String counts = "self.runs = (self.runs ?? 0) + 1;";
    Map<String, String> builds =
        Map.of(
            "mapped",
            "'exports': {'import': './a.mjs', 'require': './a.cjs'}",
            "fields",
            "'main': 'a.cjs', 'module': 'a.mjs'");
    builds.forEach(
        (name, fields) ->
            library(
                name,
                fields,
                "a.mjs",
                counts + "export default function () {}",
                "a.cjs",
                counts + "exports.__esModule = true; exports.default = function () {};"));
    library(
        "modern",
        "'type': 'module'",
        "index.js",
        "import a from 'mapped'; import b from 'fields'; export default [typeof a, typeof b];");
    library(
        "legacy",
        "",
        "index.js",
        "module.exports = [typeof require('mapped').default, typeof require('fields').default];");
    project.sources(
        "main.ts",
        "import modern from 'modern'; import legacy from 'legacy'; import own from 'mapped'; self.result = [modern, legacy, typeof own, self.runs].join();");
    assertResultEveryWay("function,function,function,function,function,2");
  }

  @Test
  void aPartOfALibraryThatHasNoCommonJsBuildIsStillImported() {
    library(
        "dual",
        "'exports': {'.': {'import': './a.mjs', 'require': './a.cjs'}, './new': {'import': './new.mjs'}, './old': {'require': './old.cjs'}}",
        "a.mjs",
        "export const x = 'esm';",
        "a.cjs",
        "exports.x = 'cjs';",
        "new.mjs",
        "export const y = 'new';",
        "old.cjs",
        "exports.z = 'old';");
    library("modern", "'type': 'module'", "index.js", "export { y } from 'dual/new';");
    project.sources(
        "main.ts",
        "import { x } from 'dual'; import { y } from 'dual/new'; import { z } from 'dual/old'; import * as m from 'modern'; import p from './p'; self.result = [x, y, z, m.y, p].join();",
        "p.js",
        "module.exports = require('dual').x + require('dual/new').y;");
    assertResultEveryWay("cjs,new,old,new,cjsnew");
  }

  @Test
  void aScriptNamedAfterItsStyleSheetAppliesItBeforeTheAppsOwn() {
    library(
        "kit",
        "'type': 'module', 'sideEffects': false",
        "index.js",
        "export { name } from './Button.css.js'; export { default as icon } from './icon.svg'; export { default as text } from './shadow.css';",
        "Button.css.js",
        "import './Button.css'; import 'reset'; export const name = 'button';",
        "Button.css",
        "body { color: rgb(1, 1, 1); margin: 3px; background: url(icon.svg) }",
        "shadow.css",
        "body { border-top: 9px solid }",
        "icon.svg",
        "<svg xmlns='http://www.w3.org/2000/svg'/>");
    library("reset", "'main': 'reset.css'", "reset.css", "body { padding: 5px }");
    project.sources(
        "main.ts",
        """
      import { name, icon, text } from "kit";
      import "./own.css";
      const s = getComputedStyle(document.body);
      self.result = [name, s.color, s.margin, s.padding, s.borderTopWidth, text.includes("9px"), s.backgroundImage.includes(icon)].join();
      """,
        "own.css",
        "body { color: rgb(2, 2, 2) }");
    assertResultEveryWay("button,rgb(2, 2, 2),3px,5px,0px,true,true");
  }

  @Test
  void extensionsAndNestedTypesAreAsInNode() {
    library(
        "a",
        "",
        "index.js",
        "module.exports = require('./d') + require('./esm/user.js').default;",
        "d.json",
        "\"json\"",
        "d.mjs",
        "export default 'mjs';",
        "marked.js",
        "exports.__esModule = true; exports.default = 'inner';",
        "esm/package.json",
        "{\"type\": \"module\"}",
        "esm/user.js",
        "import all from '../marked.js'; export default all.default;");
    project.sources("main.ts", "import a from 'a'; self.result = a;");
    assertResultEveryWay("jsoninner");
  }

  @Test
  void aComputedImportDoesNotKeepTheRestOfItsFile() {
    library(
        "router",
        "'type': 'module'",
        "index.js",
        "export const used = 'used'; export const unused = () => 'NEVER USED'; export const load = (url) => import(url); export const hot = import.meta.hot;");
    project.sources(
        "main.ts", "import { used, load } from 'router'; self.load = load; self.result = used;");
    assertResultEveryWay("used");
    assertThat(Folders.list(project.site()))
        .filteredOn(path -> path.endsWith(".js"))
        .noneMatch(path -> Folders.read(project.site().resolve(path)).contains("NEVER USED"));
    assertThat(project.log.text()).doesNotContain("WARNING", "loader");
  }

  @Test
  void whatIsLoadedLazilyIsAChunkAndKeepsItsNames() {
    library(
        "host",
        "'type': 'module'",
        "index.js",
        "export const all = () => Promise.all([import('./esm.js'), import('./old.cjs'), import('late')]);",
        "esm.js",
        "import './late.css'; export const a = 'LAZY ESM';",
        "late.css",
        "body { margin: 6px }",
        "old.cjs",
        "exports.b = 'cjs';");
    library("late", "", "index.js", "exports.c = 'late';");
    library("direct", "'type': 'module'", "index.js", "export const d = 'direct';");
    project.sources(
        "main.ts",
        """
      import { all } from "host";
      const margin = () => getComputedStyle(document.body).margin;
      const before = margin();
      self.result = Promise.all([all(), import("direct")]).then(([[a, b, c], d]) => [a.a, b.b, c.c, d.d, before, margin()].join());
      """);
    assertResultEveryWay("LAZY ESM,cjs,late,direct,8px,6px");
    assertThat(project.log.text()).containsPattern("assets/esm-\\w+\\.js .* on demand");
  }

  @Test
  void aGuardedImportOfWhatIsMissingIsAWarningOrNothing() {
    library(
        "shy",
        "",
        "index.js",
        "try { require('quiet'); } catch {}\nexports.f = () => { require('loud') }; exports.ok = 'ok';");
    project.sources("main.ts", "import { ok } from 'shy'; self.result = ok;");
    assertResultEveryWay("ok");
    assertThat(project.log.text())
        .contains(
            "[WARNING] node_modules/shy/index.js:2:29: cannot find \"loud\"",
            "from src/main/web/main.ts through shy")
        .doesNotContain("quiet");
  }

  @Test
  void aFileThatCannotBeCompiledAndABrokenOneAreNamed() {
    library(
        "a",
        "",
        "index.js",
        "import './a.less'; import './broken.js';",
        "a.less",
        "",
        "broken.js",
        "\nlet = = 1");
    assertThat(project.sources("main.ts", "import 'a';").failure())
        .contains(
            "node_modules/a/index.js:1:8: Packager cannot compile a.less",
            "node_modules/a/broken.js:2:")
        .doesNotContain("..", folder.toString());
  }

  @Test
  void aLibrarysSourceMapCannotPublishAFileOutsideIt() throws IOException {
    String map =
        "{\"version\": 3, \"sources\": [\"../../secret.txt\", \"link.txt\", \"own.ts\"], \"mappings\": \"AAAA;ACAA;ACAA\"}";
    library(
        "sly",
        "",
        "index.js",
        "self.a = 1;\nself.b = 2;\nself.c = 3;\n//# sourceMappingURL=index.js.map",
        "index.js.map",
        map,
        "own.ts",
        "OWN SOURCE");
    project.files("secret.txt", "SECRET").sources("main.ts", "import 'sly';").optimize = true;
    Files.createSymbolicLink(
        folder.resolve("node_modules/sly/link.txt"), folder.resolve("secret.txt"));
    project.build();
    String site =
        Folders.list(project.site()).stream()
            .map(path -> Folders.read(project.site().resolve(path)))
            .collect(Collectors.joining());
    assertThat(site)
        .contains("OWN SOURCE", "../node_modules/sly/own.ts")
        .doesNotContain("SECRET", folder.getFileName().toString());
  }

  @Test
  void testsShareOneInstanceWithTheAppAndTheirOwnLibrariesAreNotPublished() {
    library("state", "", "index.js", "exports.id = 'STATE';");
    library(
        "mock",
        "'peerDependencies': {'state': '*'}",
        "index.js",
        "exports.seen = require('state'); exports.m = 'FOR TESTS';");
    project
            .manifest("'dependencies': {'state': '1'}, 'devDependencies': {'mock': '1'}")
            .sources("main.js", "module.exports = require('state');")
            .files(
                "src/test/web/a.js",
                "module.exports = require('mock').seen === require('../main');")
            .withTests =
        true;
    assertThat(Json.text(project.build().json())).contains("STATE").doesNotContain("FOR TESTS");
    assertThat(
            open()
                .evaluate(
                    "([loader, pkg]) => (0, eval)(loader).generateFor(JSON.parse(pkg))('/test/a')",
                    List.of(
                        WebResources.text("require.js"), Json.text(project.testPackage.json()))))
        .isEqualTo(true);
  }

  @Test
  void theOutputIsTheSameInAnyFolderAndWithAnyCache(@TempDir Path other) {
    Project second =
        new Project(other.resolve("deeper/é x")).withEmptyCache(other.resolve("cache"));
    for (Project each : List.of(project, second)) {
      each.library(
                  "a",
                  "'browser': {'./off.js': false}",
                  "index.js",
                  "/*! A licence */ require('./off.js'); exports.a = require('./b') + import('./c.mjs');",
                  "off.js",
                  "",
                  "b.js",
                  "module.exports = 1;",
                  "c.mjs",
                  "export const c = 1;")
              .sources(
                  "main.ts",
                  "import { a } from 'a'; self.result = [a, import('./d'), import('./e')];",
                  "d.ts",
                  "export * from 'a/c.mjs';",
                  "e.ts",
                  "export * from 'a/c.mjs';")
              .optimize =
          true;
      each.build();
    }

    assertThat(Folders.hashes(second.site())).isEqualTo(Folders.hashes(project.site()));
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
