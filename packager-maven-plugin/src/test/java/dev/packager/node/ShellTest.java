package dev.packager.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ShellTest {
  @Test
  void aBatchFileHoldsOnlyAscii() {
    Map<String, String> variables = new HashMap<>();
    List<String> words = List.of("C:\\100% sure\\node.exe", "C:\\Zoë\\npm-cli.js");

    assertThat(Shell.batchFile("npm", words, variables))
        .isEqualTo("@\"C:\\100%% sure\\node.exe\" \"%PACKAGER_NPM_1%\" %*\r\n");
    assertThat(variables).isEqualTo(Map.of("PACKAGER_NPM_1", "C:\\Zoë\\npm-cli.js"));
  }
}
