package dev.packager.tool.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import dev.packager.tool.Platform;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrowsersTest {
  @TempDir Path folder;

  private Path program(String path) {
    Path file = Folders.write(folder, path, "").resolve(path);
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file;
  }

  @Test
  void onWindowsLooksOnPathAndThenWhereEdgeIsInstalled() {
    Path chrome = program("my tools/chrome.exe");
    Path edge = program("x86/Microsoft/Edge/Application/msedge.exe");
    Browsers browsers =
        new Browsers(
            Platform.Os.WINDOWS,
            Map.of(
                "Path",
                "<bad>;;\"" + chrome.getParent() + "\"",
                "PROGRAMFILES(X86)",
                folder + "/x86"));

    assertThat(browsers.installed()).containsExactly(chrome, edge);
    assertThat(browsers.named("chrome", folder)).isEqualTo(chrome);
  }

  @Test
  void onMacLooksInsideApplicationsAfterChromeBin() {
    Path chosen = program("chosen");
    Path chromium = program("Applications/Chromium.app/Contents/MacOS/Chromium");
    Browsers browsers =
        new Browsers(
            Platform.Os.MAC, Map.of("HOME", folder.toString(), "CHROME_BIN", chosen.toString()));

    assertThat(browsers.installed()).startsWith(chosen).contains(chromium);
    assertThat(browsers.named("Applications/Chromium.app", folder)).isEqualTo(chromium);
  }
}
