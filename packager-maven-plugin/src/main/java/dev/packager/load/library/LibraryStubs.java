package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.npm.Library;
import dev.packager.tool.esbuild.Esbuild;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Small virtual files from which esbuild steps into a library by itself. A file that a plugin names
 * by its path would lose what its {@code package.json} says of it, such as its {@code type}.
 */
public final class LibraryStubs {
  private static final String FOLDER = "(libraries)/";

  private final LibraryMap map;
  private final Map<String, Door> doors = new ConcurrentHashMap<>();

  /** The requests that have an answer only when they are imports. */
  private final Set<Request> importOnly = ConcurrentHashMap.newKeySet();

  /**
   * The place is a file of the library in which its imports are followed, or null for the project.
   */
  private record Door(String code, @Nullable LibraryFile place, @Nullable Request required) {}

  LibraryStubs(LibraryMap map) {
    this.map = map;
  }

  /** Exports what {@code require} gives for the file, and runs it no sooner than that. */
  public String to(LibraryFile file) {
    return add(
        "file/",
        file,
        "",
        new Door("module.exports = require(" + sibling(file) + ");", file, null));
  }

  /** Exports the namespace of an ES module, as {@code all}. */
  public String toNamespace(LibraryFile file) {
    return add(
        "namespace/",
        file,
        "",
        new Door("import * as all from " + sibling(file) + "; export { all };", file, null));
  }

  /** Leads to the CommonJS build of what is imported; null if it has none. */
  public @Nullable String toRequired(Request imported) {
    return importOnly.contains(imported)
        ? null
        : add(
            "required/",
            imported.from(),
            imported.specifier(),
            new Door(
                "module.exports = require(" + Json.quote(imported.specifier()) + ");",
                imported.from(),
                imported));
  }

  /**
   * The same for a library's import. In a file that Node would run as an ES module, the default
   * import of CommonJS is its whole exports; but it was written for the other build's default.
   */
  @Nullable String toRequiredAsImported(Request imported) {
    String required = toRequired(imported);
    if (required == null) {
      return null;
    }
    String from = Json.quote(Esbuild.VIRTUAL + required);
    return add(
        "imported/",
        imported.from(),
        imported.specifier(),
        new Door(
            "export * from " + from + "; export { default } from " + from + ";",
            imported.from(),
            null));
  }

  /**
   * Has this code, whose imports are followed from the given file's folder, or from the project.
   */
  public String of(String name, @Nullable LibraryFile place, String code) {
    return add(name + "/", place, "", new Door(code, place, null));
  }

  private static String sibling(LibraryFile file) {
    return Json.quote("./" + PackagePaths.name(file.path()));
  }

  private String add(String kind, @Nullable LibraryFile place, String specifier, Door door) {
    if (place != null) {
      map.add(place.library());
    }
    String owner = place == null ? "project" : map.name(place.library()) + "/" + place.path();
    String path = FOLDER + kind + owner + (specifier.isEmpty() ? "" : "/" + specifier) + ".js";
    doors.put(path, door);
    return path;
  }

  boolean has(String path) {
    return doors.containsKey(path);
  }

  Esbuild.Loaded load(String path) {
    Door door = requireNonNull(doors.get(path));
    LibraryFile place = door.place();
    return new Esbuild.Loaded(
        door.code().getBytes(UTF_8), "js", place == null ? null : place.folder());
  }

  /** The library in which a virtual file's imports are followed, or null for the project. */
  @Nullable Library owner(String path) {
    Door door = doors.get(path);
    LibraryFile place = door == null ? null : door.place();
    return place == null ? null : place.library();
  }

  /** Notes that a door's {@code require} has failed, and says whether that is news. */
  boolean close(String path) {
    Door door = doors.get(path);
    Request required = door == null ? null : door.required();
    return required != null && importOnly.add(required);
  }
}
