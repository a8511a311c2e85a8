package dev.packager.npm.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.TextDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * The settings of one file or variable, under npm's keys and as they are written.
 *
 * @param shown its name in messages
 * @param folder where its paths start
 * @param isProjects whether it comes with the project, and so is not the user's own
 */
record SettingsSource(String shown, Path folder, boolean isProjects, Map<String, String> values) {
  /**
   * Reads a file in the form of an {@code .npmrc}, which need not exist. A list's items get commas
   * between them.
   */
  static SettingsSource ini(Path file, String shown, boolean isProjects) {
    Map<String, String> values = new HashMap<>();
    String text = Files.isRegularFile(file) ? TextDecoder.readLeniently(file, shown) : "";
    for (String line : text.lines().map(String::strip).toList()) {
      int equals = line.indexOf('=');
      if (equals > 0 && !line.startsWith(";") && !line.startsWith("#")) {
        String key = unquote(line.substring(0, equals));
        values.merge(
            key.replaceFirst("\\[]$", ""),
            unquote(line.substring(equals + 1)),
            (before, next) -> key.endsWith("[]") ? before + "," + next : next);
      }
    }
    return new SettingsSource(shown, folderOf(file), isProjects, values);
  }

  /** Reads another tool's YAML, which need not exist. Takes what translates it into npm's keys. */
  static SettingsSource yaml(
      Path file,
      String shown,
      boolean isProjects,
      Function<JsonNode, Map<String, String>> translation) {
    Map<String, String> values =
        new HashMap<>(translation.apply(JsonYamlParser.settings(file, shown)));
    values.values().removeIf(String::isEmpty);
    return new SettingsSource(shown, folderOf(file), isProjects, values);
  }

  static Path folderOf(Path file) {
    return Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file);
  }

  private static String unquote(String text) {
    String value = text.strip();
    return value.matches("\".*\"|'.*'")
        ? value.substring(1, value.length() - 1)
        : value.replaceFirst("(?<!\\\\)[;#].*", "").replaceAll("\\\\([;#\\\\])", "$1").strip();
  }

  /** The values hold secrets. */
  @Override
  public String toString() {
    return shown;
  }
}
