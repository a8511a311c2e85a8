package dev.packager.npm;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.TextDecoder;
import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A {@code package.json} of the project or its workspace.
 *
 * @param shown its path in messages
 */
public record PackageJson(Path file, String shown, String text, Map<String, Object> json) {
  public static final String NAME = "package.json";

  /** The lists of libraries. Where two have a name, the later counts, as for npm. */
  public static final List<String> LISTS =
      List.of("peerDependencies", "dependencies", "optionalDependencies", "devDependencies");

  /** The file in a folder, or an empty one if there is none. */
  public static PackageJson in(Path folder, Path base) {
    Path file = folder.resolve(NAME);
    String shown = FileNames.relative(base, file);
    String text = Files.exists(file) ? TextDecoder.read(file, shown) : "{}";
    try {
      Object json = Json.parse(text);
      PackageJson manifest = new PackageJson(file, shown, text, Json.asMap(json));
      manifest.check(json instanceof Map, "the file", "an object");
      for (String list : LISTS) {
        Object value = manifest.json.get(list);
        manifest.check(
            value == null
                || List.of().equals(value)
                || (value instanceof Map<?, ?> specs
                    && specs.values().stream().allMatch(String.class::isInstance)),
            list,
            "an object of names and versions");
      }
      return manifest;
    } catch (Json.SyntaxException e) {
      throw new PackagerException(e.in(shown, text));
    }
  }

  private void check(boolean valid, String field, String shape) {
    if (!valid) {
      throw new PackagerException(
          at(
              field,
              Diagnostic.error(
                  field + " must be " + shape,
                  "For example: {\"dependencies\": {\"d3\": \"^7.9.0\"}}")));
    }
  }

  /** The problem at the first place where the file has this key. */
  public Diagnostic at(String key, Diagnostic problem) {
    return problem.at(shown, text, Math.max(0, text.indexOf(Json.quote(key))));
  }

  /** The specs of one list, by name. */
  public Map<String, String> list(String list) {
    Map<String, String> specs = new LinkedHashMap<>();
    Json.asMap(json.get(list)).forEach((name, spec) -> specs.put(name, String.valueOf(spec)));
    return specs;
  }

  /** The spec of every library that it lists. */
  public SortedMap<String, String> specs() {
    SortedMap<String, String> specs = new TreeMap<>();
    LISTS.forEach(list -> specs.putAll(list(list)));
    return specs;
  }

  /** Whether a lock may lack the library. */
  public boolean isOptional(String name) {
    return list("optionalDependencies").containsKey(name)
        || !(list("dependencies").containsKey(name) || list("devDependencies").containsKey(name));
  }

  public boolean isDevelopmentOnly(String name) {
    return list("devDependencies").containsKey(name) && !Library.needs(json).contains(name);
  }

  public String field(String key) {
    return Json.asString(json.get(key), "");
  }
}
