package dev.packager.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.testing.Maven;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Our files among the project's own, in a jar or a war. */
class ArchiveIT {
  private static final String OWN = "src/main/resources/META-INF/resources/";

  @TempDir Path folder;

  private void pom(String packaging, String build, String configuration) {
    Folders.write(
        folder,
        "pom.xml",
        """
        <project><modelVersion>4.0.0</modelVersion>
          <groupId>example</groupId><artifactId>shop</artifactId><version>1</version><packaging>%s</packaging>
          <build>%s<plugins>
            <plugin><artifactId>maven-war-plugin</artifactId><version>3.4.0</version>
              <configuration><failOnMissingWebXml>false</failOnMissingWebXml></configuration></plugin>
            <plugin><groupId>dev.packager</groupId><artifactId>packager-maven-plugin</artifactId><version>0.1.0</version>
              <configuration>%s</configuration>
              <executions><execution><phase>process-resources</phase><goals><goal>package</goal></goals></execution></executions>
            </plugin>
          </plugins></build>
        </project>
        """
            .formatted(packaging, build, configuration));
  }

  private String build() {
    return Maven.in(folder).succeeds("package");
  }

  private Map<String, String> archive(String extension) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (ZipFile zip = new ZipFile(folder.resolve("target/shop-1." + extension).toFile())) {
      for (ZipEntry entry : zip.stream().filter(each -> !each.isDirectory()).toList()) {
        files.put(
            entry.getName().replace("META-INF/resources/", ""),
            new String(zip.getInputStream(entry).readAllBytes(), UTF_8));
      }
    }
    files.keySet().removeIf(name -> name.startsWith("META-INF/"));
    return files;
  }

  @Test
  void theProjectsOwnFilesStayAndOursMoveWhole() throws IOException {
    pom("jar", "", "");
    Folders.write(
        folder,
        "package.json",
        "{}",
        "index.html",
        "<script type=module src=main.js></script>",
        "main.js",
        "self.a = 1",
        "public/robots.txt",
        "Allow",
        OWN + "index.html",
        "mine",
        "src/main/resources/templates/index.html",
        "template");
    assertThat(build())
        .contains(
            OWN
                + "index.html: the app's page replaces this file in the jar, as target/classes/META-INF/resources/index.html",
            "src/main/resources/templates/index.html: the app's page can hide this one");

    Files.move(folder.resolve("public/robots.txt"), folder.resolve(OWN + "robots.txt"));
    pom("jar", "", "<siteDirectory>target/classes/app</siteDirectory>");
    assertThat(build()).doesNotContain("the app's page");
    Map<String, String> jar = archive("jar");
    assertThat(jar)
        .containsEntry("robots.txt", "Allow")
        .containsEntry("index.html", "mine")
        .containsKey("app/index.html");
    assertThat(jar.keySet()).noneMatch(name -> name.startsWith("assets/"));
    assertThat(folder.resolve("target/packager/site")).doesNotExist();
  }

  @Test
  void mavensBuildCacheNeverRestoresAnOldSite() throws IOException {
    pom("jar", "", "<entries><entry name='site'>site.css</entry></entries>");
    Folders.write(
        folder,
        "src/main/frontend/site.css",
        "@import './part.css';",
        ".mvn/maven.config",
        "-Dpackager.appDirectory=src/main/frontend\n-Dmaven.build.cache.location="
            + folder.resolve("cache"),
        ".mvn/extensions.xml",
        "<extensions><extension><groupId>org.apache.maven.extensions</groupId><artifactId>maven-build-cache-extension</artifactId><version>1.2.0</version></extension></extensions>");
    Maven maven = Maven.in(folder).home(Toolchains.maven("3.9.16"));
    for (String order : List.of("1", "2")) {
      Folders.write(folder, "src/main/frontend/part.css", "p{order:" + order + "}");
      assertThat(maven.succeeds("package")).contains("<maven.build.cache.input.web>src<");
      assertThat(archive("jar").get("site.css")).contains(order);
    }
    Folders.write(
        folder,
        "pom.xml",
        Folders.read(folder.resolve("pom.xml"))
            .replace(
                "<build>",
                "<properties><maven.build.cache.input.web>src</maven.build.cache.input.web></properties><build>"));
    assertThat(maven.succeeds("package"))
        .contains("Saved Build")
        .doesNotContain("does not track the browser code");
  }

  @Test
  void anEntrysSourceNeverTakesItsPlace() throws IOException {
    Folders.write(
        folder, "src/main/webapp/index.jsp", "page", "src/main/webapp/site.css", "p { order: 1 }");
    pom("war", "", "<entries><entry>src/main/webapp/site.css</entry></entries>");
    build();
    Files.setLastModifiedTime(
        folder.resolve("src/main/webapp/site.css"), FileTime.from(Instant.now()));
    assertThat(build()).contains("Up to date").doesNotContain("replaces this file");
    assertThat(archive("war"))
        .containsOnlyKeys("index.jsp", "site.css")
        .containsEntry("site.css", "p{order:1}\n");

    pom("jar", "", "<entries><entry>" + OWN + "site.css</entry></entries>");
    Folders.write(
        folder,
        OWN + "site.css",
        "p { order: 1 }",
        "pom.xml",
        Folders.read(folder.resolve("pom.xml")).replace("process-resources", "generate-resources"));
    assertThat(Maven.in(folder).fails("package"))
        .contains(OWN + "site.css: this file can replace the built file in the jar");
  }

  @Test
  void aSiteAmongTheResourcesIsCurrentInTheJar() throws IOException {
    pom(
        "jar",
        "",
        "<siteDirectory>src/main/resources/static</siteDirectory><entries><entry>a.js</entry></entries>");
    for (String value : List.of("one", "two")) {
      Folders.write(
          folder,
          "a.js",
          "self.load = () => import('./lazy')",
          "lazy.js",
          "self.a = '" + value + "'");
      Maven.in(folder).succeeds("clean", "package");
      Map<String, String> jar = archive("jar");
      jar.keySet().removeIf(name -> !name.contains("/lazy-"));
      assertThat(jar.values()).singleElement().asString().contains(value);
    }
  }

  @Test
  void aWarsClassesLoseOldFilesAndWhatHidesOursIsNamed() throws IOException {
    Folders.write(folder, "a.css", "p { order: 1 }", OWN + "b.css", "old");
    String site = "<siteDirectory>target/classes/static</siteDirectory>";
    pom("war", "", site + "<entries><entry>a.css</entry></entries>");
    build();
    pom("war", "", site + "<entries><entry name='b'>a.css</entry></entries>");
    assertThat(build()).contains(OWN + "b.css: the server finds this before the built file");
    assertThat(archive("war"))
        .containsKey("WEB-INF/classes/static/b.css")
        .doesNotContainKey("WEB-INF/classes/static/a.css");

    Folders.write(
        folder,
        "pom.xml",
        Folders.read(folder.resolve("pom.xml"))
            .replace(
                "</executions>",
                "<execution><id>more</id><goals><goal>package</goal></goals><configuration><entries><entry name='c'>a.css</entry></entries></configuration></execution></executions>"));
    assertThat(Maven.in(folder).fails("package"))
        .contains("default and more have different <entries>");
  }

  @Test
  void aConfigForABackEndChoosesThePlaceAndHasTheTemplatesCopied() throws IOException {
    pom(
        "jar",
        "<resources><resource><directory>src/main/resources</directory><excludes><exclude>**/*.html</exclude><exclude>web/</exclude></excludes></resource></resources>",
        "");
    Folders.write(
        folder,
        "package.json",
        "{}",
        "src/main/resources/web/a.js",
        "self.a = 1",
        "src/main/resources/templates/a.html",
        "template",
        "vite.config.js",
        """
        import springBoot from "@wim.deblauwe/vite-plugin-spring-boot";
        export default { plugins: [springBoot()], root: "src/main/resources", build: { manifest: true, outDir: "../../../target/classes/static/built",
          rollupOptions: { input: ["/web/a.js"], output: { entryFileNames: "[name].js" } } } };
        """);
    assertThat(build()).contains("Build: Packager");
    assertThat(archive("jar"))
        .containsOnlyKeys(
            "templates/a.html", "static/built/a.js", "static/built/.vite/manifest.json");
  }
}
