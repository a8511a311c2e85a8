package dev.packager.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class JunctionsTest {
  @Test
  void noPathIsInTheLineThatCmdReads() {
    ProcessBuilder command = Junctions.command(Path.of("R&D"), Path.of("100%PATH%"));
    assertThat(String.join(" ", command.command()))
        .isEqualTo("cmd.exe /d /v:off /c mklink /j \"%PACKAGER_LINK%\" \"%PACKAGER_TARGET%\"");
    assertThat(command.environment())
        .containsEntry("PACKAGER_LINK", "R&D")
        .containsEntry("PACKAGER_TARGET", "100%PATH%");
  }
}
