package dev.packager.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.testing.Folders;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The examples of the README and docs/, as a reader would copy them. */
final class Manual {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```\\w*\\R(.*?)^```$");

  private Manual() {}

  /** The one code block of a page that holds this text. */
  static String block(String page, String text) {
    List<String> blocks =
        BLOCK
            .matcher(Folders.read(Path.of("../..", page)))
            .results()
            .map(block -> block.group(1))
            .filter(block -> block.contains(text))
            .toList();
    assertThat(blocks).as("blocks of %s with %s", page, text).hasSize(1);
    return blocks.get(0);
  }

  /** What follows "mvn" in the command that opens such a block. */
  static String[] arguments(String page, String text) {
    String command = block(page, text).replaceAll("\\\\\\R", "").lines().findFirst().orElseThrow();
    assertThat(command).startsWith("mvn ");
    return command.substring("mvn ".length()).split(" +");
  }
}
