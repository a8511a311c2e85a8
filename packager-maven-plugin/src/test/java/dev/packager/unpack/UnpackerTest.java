package dev.packager.unpack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.Json;
import dev.packager.resolve.NamedPackage;
import dev.packager.resolve.ResolveFixture;
import dev.packager.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;

class UnpackerTest extends ResolveFixture {
  private static Map<String, Object> files(String... paths) {
    Map<String, Object> files = new LinkedHashMap<>();
    for (String path : paths) {
      files.put(path, Json.object("content", "// " + path));
    }
    return files;
  }

  private Path out() {
    return temp.resolve("out");
  }

  private void unpack(Object... keysAndValues) {
    Folders.write(project, "a.json", Json.text(Json.object(keysAndValues)));
    Unpacker.unpack(NamedPackage.fetch("a.json", options()), out(), "0.1.0", log);
  }

  private String pom(String path) throws Exception {
    var document =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(out().resolve("pom.xml").toFile());
    return XPathFactory.newInstance().newXPath().evaluate(path, document);
  }

  @Test
  void keepsTheRepositoryAndARuntimeThatOnlyResemblesASource() throws Exception {
    unpack(
        "source",
        files("pixie.cson", "main.coffee.md", "lib/runtime.min.js"),
        "distribution",
        files("main", "lib/runtime", "lib/runtime.min"),
        "repository",
        Json.object(
            "full_name", "ada/editor", "branch", "topic", "description", "${env.HOME}", "size", 3));
    assertThat(Folders.list(out())).contains("lib/runtime.js").doesNotContain("main.js");
    assertThat(pom("normalize-space(//repository)")).isEqualTo("topic ada/editor $ {env.HOME}");
  }

  @Test
  void decodesWhatWasPublishedAsUtf8TwiceOver() {
    Object twice = Json.object("content", new String("τ = 6".getBytes(UTF_8), ISO_8859_1));
    unpack(
        "source",
        Json.object(
            "pixie.cson",
            twice,
            "a.txt",
            Json.object("content", "Ã© \u0085 é"),
            "b.txt",
            Json.object("content", "Ã©")),
        "dependencies",
        Json.object("math", Json.object("distribution", Json.object("main", twice))));
    assertThat(
            Stream.of("pixie.cson", "a.txt", "b.txt")
                .map(name -> Folders.read(out().resolve(name))))
        .containsExactly("τ = 6", "Ã© \u0085 é", "Ã©");
    assertThat(Folders.read(out().resolve(".packages/math.json"))).contains("τ = 6");
    assertThat(log.text()).contains("Decoded \"pixie.cson\"");
  }

  @Test
  void restoresTheStandardLayoutWithItsSettings() throws Exception {
    Map<String, Object> source = files("app.ts", "test/app.ts");
    source.put("a.png", Json.object("content", "AP8=", "encoding", "base64"));
    Object script =
        Json.object(
            "urls",
            List.of("https://example.org/a?b&c", "//example.org/d"),
            "integrity",
            "sha384-x");
    unpack(
        "source",
        source,
        "entryPoint",
        "app",
        "version",
        "1.2.3",
        "packager",
        Json.object(
            "format", 1,
            "layout", "standard",
            "settings", Json.object("importLiterals", true, "coffeeScript", 1),
            "libraries", List.of("org.webjars.npm:react:18.2.0"),
            "tsconfig", Json.object("compilerOptions", Json.object("jsx", "react-jsx")),
            "remoteScripts", List.of(script)));
    assertThat(Folders.list(out()))
        .containsExactly(
            ".gitignore",
            "pom.xml",
            "src/main/web/a.png",
            "src/main/web/app.ts",
            "src/test/web/app.ts",
            "tsconfig.json");
    assertThat(out().resolve("src/main/web/a.png")).hasBinaryContent(new byte[] {0, -1});
    assertThat(out().resolve("tsconfig.json")).content().contains("react-jsx");
    assertThat(pom("concat(/project/version, //entryPoint, //importLiterals, //coffeeScript)"))
        .isEqualTo("1.2.3apptrue1");
    assertThat(pom("//dependency[artifactId='react']/version")).isEqualTo("18.2.0");
    assertThat(pom("concat(//script/url[1], ' ', //script/url[2], ' ', //script/integrity)"))
        .isEqualTo("https://example.org/a?b&c //example.org/d sha384-x");
  }

  @Test
  void aManifestMeansFlatAndDependenciesComeFromTheNestedCopies() throws Exception {
    Object nested = Json.parse(json("7"));
    unpack(
        "source",
        files("pixie.cson", "test/a.coffee"),
        "dependencies",
        Json.object("!system", nested, "System", nested, "../x", nested));
    assertThat(Folders.list(out()))
        .containsExactly(
            ".gitignore",
            ".packages/system-2.json",
            ".packages/system.json",
            ".packages/x.json",
            "pixie.cson",
            "pom.xml",
            "test/a.coffee");
    assertThat(pom("//package[@name='!system']")).isEqualTo("file:.packages/system.json");
    assertThat(out().resolve(".packages/system.json")).hasContent(json("7"));
  }

  @Test
  void aModuleThatAnOlderBuilderAddedBecomesASource() throws Exception {
    unpack(
        "source",
        files("pixie.cson", "main.coffee.md"),
        "distribution",
        files("pixie", "main", "lib/runtime"));
    assertThat(Folders.list(out()))
        .containsExactly(".gitignore", "lib/runtime.js", "main.coffee.md", "pixie.cson", "pom.xml");
  }

  @Test
  void anOldPackageWithNoManifestKeepsCoffeeScript1AndItsScripts() throws Exception {
    unpack("source", files("main.coffee"), "remoteDependencies", List.of("//example.org/a.js"));
    assertThat(out().resolve("src/main/web/main.coffee")).exists();
    assertThat(pom("concat(//coffeeScript, //remoteDependencies/url)"))
        .isEqualTo("1//example.org/a.js");
  }

  @Test
  void aPackageWithNoSourceIsMadeOfItsModules() {
    publish("a", "1");
    Unpacker.unpack(NamedPackage.fetch("u/a:main", options()), out(), "0.1.0", log);
    assertThat(out().resolve("src/main/web/main.js")).hasContent("// 1");
    assertThat(log.text()).contains("has no source");
    assertThat(Folders.list(project)).isEmpty();
  }

  @Test
  void compiledLibrariesLeaveNodeModulesAndAreStillFound() {
    String code = "require('a'); require(\"/node_modules/a\"); require('b'); say('a')";
    Map<String, Object> modules = files("node_modules/a", "node_modules/b", "vendor/c");
    modules.put("main", Json.object("content", code));
    unpack(
        "distribution", modules, "dependencies", Json.object("b", Json.object("source", Map.of())));
    assertThat(out().resolve("src/main/web/vendor-2/a.js")).exists();
    assertThat(out().resolve("src/main/web/main.js"))
        .hasContent("require('/vendor-2/a'); require(\"/vendor-2/a\"); require('b'); say('a')");
  }

  @Test
  void everyLibraryBecomesOneDependency() throws Exception {
    unpack(
        "source", files("main.js"),
        "packager",
            Json.object(
                "libraries", List.of("org.webjars.npm:my__a:1"),
                "testLibraries", List.of("org.mvnpm:b:2"),
                "licenses", Json.object("@my/a@1", Map.of(), "@my/c@3", Map.of())));
    assertThat(pom("count(//dependency)")).isEqualTo("3");
    assertThat(pom("//dependency[scope='test']/artifactId")).isEqualTo("b");
    assertThat(pom("//dependency[artifactId='c']/groupId")).isEqualTo("org.mvnpm.at.my");
  }

  @Test
  void takesNoEscapingPathAndNoBuildFile() {
    String absolute = temp.resolve("absolute").toString();
    unpack(
        "source",
        files("pixie.json", "../escaped", absolute, ".git/config", ".mvn/jvm.config", "pom.xml"));
    assertThat(Folders.list(out())).containsExactly(".gitignore", "pixie.json", "pom.xml");
    assertThat(Folders.read(out().resolve("pom.xml"))).startsWith("<?xml");
    assertThat(temp.resolve("escaped")).doesNotExist();
    assertThat(Path.of(absolute)).doesNotExist();
    assertThat(log.text()).contains("Left out \"../escaped\"", "Left out \".mvn/jvm.config\"");
  }

  @Test
  void thePackagesTextStaysTextInThePom() throws Exception {
    String markup = "</title><x a=\"1\">${env.HOME}\0";
    Object compilerOptions =
        Json.object("plugins", List.of("x"), "paths", Json.object("a", List.of("../../x")));
    unpack(
        "source", files("main.js"),
        "version", markup,
        "repository", Json.object("full_name", markup),
        "remoteDependencies", List.of("https://example.org/${env.HOME}"),
        "packager",
            Json.object(
                "settings",
                    Json.object(
                        "title", markup, "browser", "x", "siteDirectory", "x", "docs", markup),
                "libraries", List.of("a:b:${env.HOME}"),
                "tsconfig", Json.object("extends", "../x", "compilerOptions", compilerOptions)));
    assertThat(pom("//title")).isEqualTo("</title><x a=\"1\">$ {env.HOME} ");
    assertThat(Folders.read(out().resolve("pom.xml")))
        .doesNotContain("${", "<browser", "siteDirectory", "<docs", "<dependency");
    assertThat(Folders.read(out().resolve("tsconfig.json"))).doesNotContain("..", "plugins");
  }

  @Test
  void refusesANameThatMavenWouldExpand() {
    assertThatThrownBy(() -> unpack("source", files("main.js"), "entryPoint", "${env.HOME}"))
        .hasMessageContaining("cannot be written in a POM");
    assertThat(out()).doesNotExist();
  }

  @Test
  void writesNothingIfAFileOrALinkIsInTheWay() throws IOException {
    Folders.write(out(), "b.js", "mine");
    assertThatThrownBy(() -> unpack("source", files("pixie.json", "a.js", "b.js")))
        .hasMessageContaining("already has b.js");
    Path elsewhere = Files.createDirectory(temp.resolve("elsewhere"));
    Files.createSymbolicLink(out().resolve("lib"), elsewhere);
    assertThatThrownBy(() -> unpack("source", files("pixie.json", "lib/a.js")))
        .hasMessageContaining("already has lib");
    assertThat(Folders.list(out())).containsExactly("b.js");
    assertThat(out().resolve("b.js")).hasContent("mine");
    assertThat(elsewhere).isEmptyDirectory();
  }

  @Test
  void aFailedWriteLeavesNothing() {
    assertThatThrownBy(() -> unpack("source", files("a.js", "z".repeat(300))))
        .hasMessageContaining("cannot write");
    assertThat(out()).doesNotExist();
  }
}
