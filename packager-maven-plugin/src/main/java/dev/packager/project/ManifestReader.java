package dev.packager.project;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Manifest;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads the manifest that marks a flat project. */
public final class ManifestReader {
  private ManifestReader() {}

  /**
   * Gives {@link Manifest#NONE} if there is no manifest beside the POM.
   *
   * @param csonToJson turns a CSON file into JSON text
   */
  public static Manifest read(Layout layout, Function<SourceFile, String> csonToJson) {
    SourceReader reader = new SourceReader(layout);
    SourceFile cson = reader.file("pixie.cson");
    SourceFile file = cson != null ? cson : reader.file("pixie.json");
    if (file == null) {
      return Manifest.NONE;
    }
    Object json;
    try {
      json =
          file.text().isBlank()
              ? null
              : Json.parse(cson != null ? csonToJson.apply(file) : file.text());
    } catch (Json.SyntaxException e) {
      throw new PackagerException(e.in(file.origin(), file.text()));
    }
    Manifest manifest = new Manifest(file.origin(), Json.asMap(json));
    Object dependencies = manifest.json().get("dependencies");
    Object remote = manifest.json().get("remoteDependencies");
    check(
        json == null || json instanceof Map,
        file,
        "the manifest",
        "an object",
        "version: \"1.0.0\"");
    check(
        dependencies == null
            || (dependencies instanceof Map<?, ?> specs
                && specs.values().stream().allMatch(String.class::isInstance)),
        file,
        "dependencies",
        "an object of names and specs",
        "dependencies: { ajax: \"distri/ajax:v0.1.4\" }");
    check(
        remote == null
            || (remote instanceof List
                && manifest.remoteScripts().stream().noneMatch(script -> script.urls().isEmpty())),
        file,
        "remoteDependencies",
        "a list of URLs",
        "remoteDependencies: [\"https://example.org/a.js\"]");
    return manifest;
  }

  private static void check(
      boolean valid, SourceFile file, String field, String shape, String example) {
    if (!valid) {
      throw new PackagerException(
          Diagnostic.error(field + " must be " + shape, "For example: " + example)
              .at(file.origin(), file.text(), Math.max(0, file.text().indexOf(field))));
    }
  }
}
