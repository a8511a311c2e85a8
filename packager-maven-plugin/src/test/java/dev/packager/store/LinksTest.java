package dev.packager.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinksTest {
  @TempDir Path temp;

  @Test
  void aRelativeLinkStaysRelative() throws IOException {
    Path folder = Files.createDirectory(temp.resolve("folder"));
    Links.create(temp.resolve("link"), Path.of("folder"));

    assertThat(Files.readSymbolicLink(temp.resolve("link"))).hasToString("folder");
    assertThat(Links.isLink(temp.resolve("link"))).isTrue();
    assertThat(Links.isLink(folder)).isFalse();
    assertThat(Links.isLink(temp.resolve("missing"))).isFalse();
  }

  @Test
  void aDriveWithoutLinksIsAFailureThatCallersCatch() throws IOException {
    try (FileSystem drive =
        FileSystems.newFileSystem(temp.resolve("drive.zip"), Map.of("create", "true"))) {
      Path folder = Files.createDirectory(drive.getPath("/folder"));
      assertThatIOException()
          .isThrownBy(() -> Links.create(drive.getPath("/link"), folder))
          .withMessage("no link can be made on this drive");
    }
  }

  @Test
  void noPathIsInTheLineThatCmdReads() {
    ProcessBuilder command = Links.junction(Path.of("R&D"), Path.of("100%PATH%"));
    assertThat(String.join(" ", command.command()))
        .isEqualTo("cmd.exe /d /v:off /c mklink /j \"%PACKAGER_LINK%\" \"%PACKAGER_TARGET%\"");
    assertThat(command.environment())
        .containsEntry("PACKAGER_LINK", "R&D")
        .containsEntry("PACKAGER_TARGET", "100%PATH%");
  }
}
