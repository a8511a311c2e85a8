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
  private final Map<String, Stub> stubs = new ConcurrentHashMap<>();

  /** The requests that have no answer as the other kind, an import or a require. */
  private final Set<Request> oneKindOnly = ConcurrentHashMap.newKeySet();

  /**
   * The place is a file of the library in which its imports are followed, or null for the project.
   */
  private record Stub(String code, @Nullable LibraryFile place, @Nullable Request required) {}

  LibraryStubs(LibraryMap map) {
    this.map = map;
  }

  /** Exports what {@code require} gives for the file, and runs it no sooner than that. */
  public String to(LibraryFile file) {
    return add(
        "file/",
        file,
        "",
        new Stub("module.exports = require(" + sibling(file) + ");", file, null));
  }

  /** What an {@code import()} of the file is to lead to. See {@link #lazy}. */
  public String toLazy(LibraryFile file, boolean asInNode) {
    return typed(add("lazy/", file, "", new Stub(lazy(sibling(file)), file, null)), asInNode);
  }

  /** Exports what an import of the file gives. */
  public String toExports(LibraryFile file, boolean asInNode) {
    return typed(
        add("exports/", file, "", new Stub(forwarding(sibling(file)), file, null)), asInNode);
  }

  /** esbuild goes by the extension in giving a file Node's rule for default imports. */
  private String typed(String path, boolean asInNode) {
    String typed = asInNode ? path + ".mjs" : path;
    stubs.put(typed, requireNonNull(stubs.get(path)));
    return typed;
  }

  /** The module may have no default export. */
  private static String forwarding(String quotedSpecifier) {
    return "export * from %s;import * as all from %<s;export default all.default;"
        .formatted(quotedSpecifier);
  }

  /**
   * The code of a module that {@code import()} takes for a promise of another's namespace. esbuild
   * itself would give only the default export of CommonJS, and would leave out the mark of a
   * namespace, for which Vue looks.
   */
  public static String lazy(String quotedSpecifier) {
    return "import * as all from "
        + quotedSpecifier
        + ";export const then=yes=>yes(Object.defineProperty(all,Symbol.toStringTag,{value:\"Module\"}))";
  }

  /** Leads to the CommonJS build of what is imported; null if it has none. */
  public @Nullable String toRequired(Request imported) {
    return oneKindOnly.contains(imported)
        ? null
        : add(
            "required/",
            imported.from(),
            imported.specifier(),
            new Stub(
                "module.exports = require(" + Json.quote(imported.specifier()) + ");",
                imported.from(),
                imported));
  }

  /**
   * The same for a library's import. In a file that Node would run as an ES module, the default
   * import of CommonJS is its whole exports; but it was written for the other build's default.
   */
  public @Nullable String toRequiredAsImported(Request imported) {
    String required = toRequired(imported);
    if (required == null) {
      return null;
    }
    String from = Json.quote(Esbuild.VIRTUAL + required);
    return add(
        "imported/",
        imported.from(),
        imported.specifier(),
        new Stub(
            "export * from " + from + "; export { default } from " + from + ";",
            imported.from(),
            null));
  }

  /** Leads to the ES build of what is required; null if it has none. */
  @Nullable String toImported(Request required) {

    return oneKindOnly.contains(required)
        ? null
        : add(
            "as-module/",
            required.from(),
            required.specifier(),
            new Stub(forwarding(Json.quote(required.specifier())), required.from(), required));
  }

  /**
   * Has this code, whose imports are followed from the given file's folder, or from the project.
   */
  public String of(String name, @Nullable LibraryFile place, String code) {
    return add(name + "/", place, "", new Stub(code, place, null));
  }

  private static String sibling(LibraryFile file) {
    return Json.quote("./" + PackagePaths.name(file.path()));
  }

  private String add(String kind, @Nullable LibraryFile place, String specifier, Stub stub) {
    if (place != null) {
      map.add(place.library());
    }
    String owner = place == null ? "project" : map.name(place.library()) + "/" + place.path();
    String path = FOLDER + kind + owner + (specifier.isEmpty() ? "" : "/" + specifier) + ".js";
    stubs.put(path, stub);
    return path;
  }

  boolean has(String path) {
    return stubs.containsKey(path);
  }

  Esbuild.Loaded load(String path) {
    Stub stub = requireNonNull(stubs.get(path));
    LibraryFile place = stub.place();
    return new Esbuild.Loaded(
        stub.code().getBytes(UTF_8), "js", place == null ? null : place.folder());
  }

  /** The library in which a virtual file's imports are followed, or null for the project. */
  @Nullable Library owner(String path) {
    Stub stub = stubs.get(path);
    LibraryFile place = stub == null ? null : stub.place();
    return place == null ? null : place.library();
  }

  /** Notes that a stub's request has failed, and says whether that is news. */
  boolean close(String path) {
    Stub stub = stubs.get(path);
    Request required = stub == null ? null : stub.required();
    return required != null && oneKindOnly.add(required);
  }
}
