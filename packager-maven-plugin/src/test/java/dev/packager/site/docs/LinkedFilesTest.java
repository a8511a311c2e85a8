package dev.packager.site.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.SourceFile;
import dev.packager.testing.Folders;
import dev.packager.tool.Git;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkedFilesTest {
  @TempDir Path folder;

  private List<String> linkedFrom(String readme) {
    Path base = folder.resolve("app");
    return LinkedFiles.of(base, DocsTest.readme(readme), List.of(base.resolve("src"))).stream()
        .map(SourceFile::origin)
        .toList();
  }

  @Test
  void followsLinksToDocumentsAndImages() {
    Folders.write(
        folder.resolve("app"),
        "docs/a b.md",
        "[back](../README.md) ![](shot.png)",
        "docs/shot.png",
        "",
        "docs/unlinked.md",
        "",
        "logo.svg",
        "",
        "pom.xml",
        "");
    assertThat(
            linkedFrom(
                "[a](docs/a%20b.md#x) <img src=\"./logo.svg\"> [b](pom.xml) [c](gone%00.md)"))
        .containsExactly("docs/a b.md", "logo.svg", "docs/shot.png");
  }

  @Test
  void aLicenceGetsAPage() {
    Folders.write(folder, "LICENSE", "Use <freely>.", "license-key.json", "", "Makefile", "");
    SourceFile readme = DocsTest.readme("[a](LICENSE) [b](license-key.json) [c](Makefile)");
    List<SourceFile> files = new ArrayList<>(LinkedFiles.of(folder, readme, List.of()));
    assertThat(files).map(SourceFile::origin).containsExactly("LICENSE");
    files.add(readme);
    var pages = Docs.render("App", files, "../main.json", List.of());
    assertThat(pages.get("index.html").bytes()).asString().contains("href=\"LICENSE.html\"");
    assertThat(pages.get("LICENSE.html").bytes()).asString().contains("Use &lt;freely&gt;.");
  }

  @Test
  void takesNothingIgnoredSkippedOrOutsideTheProject() throws IOException {
    Folders.write(
        folder,
        "outside.md",
        "",
        "app/.gitignore",
        "notes/",
        "app/notes/a.md",
        "",
        "app/src/a.js.md",
        "");
    Files.createSymbolicLink(folder.resolve("app/link.md"), folder.resolve("outside.md"));
    assertThat(Git.in(folder.resolve("app")).run("init").succeeded()).isTrue();
    assertThat(linkedFrom("[](../outside.md) [](link.md) [](notes/a.md) [](src/a.js.md)"))
        .isEmpty();
  }
}
