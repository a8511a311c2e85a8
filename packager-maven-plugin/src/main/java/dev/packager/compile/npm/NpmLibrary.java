package dev.packager.compile.npm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Compilation;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One npm library, in a jar or a folder, and the files that paths in it mean to a browser. */
public final class NpmLibrary {
  /** What the {@code browser} field's {@code false} maps to. */
  static final String EMPTY = "";

  private static final List<String> EXTENSIONS =
      List.of("", ".js", ".mjs", ".cjs", ".json", ".jsx", ".ts", ".tsx", ".css");

  private final Path root;
  private final Map<String, Object> manifest;
  private final boolean testOnly;
  private String folder;

  NpmLibrary(Path root, boolean testOnly) {
    this.root = root;
    this.testOnly = testOnly;
    this.manifest = manifestIn("");
    this.folder = "node_modules/" + name();
  }

  public String name() {
    return Json.asString(manifest.get("name"), String.valueOf(root.getFileName()));
  }

  String version() {
    return Json.asString(manifest.get("version"), "");
  }

  Path root() {
    return root;
  }

  public boolean testOnly() {
    return testOnly;
  }

  /** Where its modules are in the package. */
  public String folder() {
    return folder;
  }

  /** Makes room for another version of the library, which has the plain name. */
  void addVersionToFolder() {
    folder += "@" + version();
  }

  public Compilation.Library describe() {
    try (Stream<Path> files = Files.list(root)) {
      String notice =
          files
              .map(file -> String.valueOf(file.getFileName()))
              .filter(
                  name -> name.matches("(?i)(licen[cs]e|notice|copying)([-.].*)?") && isFile(name))
              .sorted()
              .map(name -> new String(read(name), UTF_8).strip())
              .collect(Collectors.joining("\n\n"));
      Object license = manifest.get("license");
      String spdx = Json.asString(license, Json.asString(Json.asMap(license).get("type"), ""));
      return new Compilation.Library(name(), version(), spdx, notice, testOnly);
    } catch (IOException e) {
      throw PackagerException.cannot("list " + folder, e);
    }
  }

  /** Whether {@code sideEffects} says that importing the file does nothing by itself. */
  public boolean isPure(String path) {
    Object declared = manifest.get("sideEffects");
    if (!(declared instanceof List<?> patterns)) {
      return Boolean.FALSE.equals(declared);
    }
    for (Object pattern : patterns) {
      String glob = String.valueOf(pattern).replaceFirst("^\\./", "");
      String regex =
          ("\\Q" + glob + "\\E")
              .replace("**/", "\\E.{0,}\\Q")
              .replace("**", "\\E.{0,}\\Q")
              .replace("*", "\\E[^/]*\\Q");
      if (glob.contains("{") || path.matches((glob.contains("/") ? "" : "(.*/)?") + regex)) {
        return false;
      }
    }
    return true;
  }

  /** The file's bytes; text gets the same line ends and lack of a mark as the project's own. */
  public byte[] read(String path) {
    try {
      byte[] bytes = Files.readAllBytes(root.resolve(path));
      if (MediaTypes.isAsset(path)) {
        return bytes;
      }
      String text = new String(bytes, UTF_8);
      return (text.startsWith("\uFEFF") ? text.substring(1) : text)
          .replace("\r\n", "\n")
          .getBytes(UTF_8);
    } catch (IOException e) {
      throw PackagerException.cannot("read " + folder + "/" + path, e);
    }
  }

  /** Whether the path is a file that, with links followed, lies in the library. */
  public boolean isFile(String path) {
    try {
      Path file = root.resolve(path);
      return Files.isRegularFile(file) && file.toRealPath().startsWith(root);
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }

  /** The file behind {@code name} (an empty subpath) or {@code name/subpath}, or null. */
  @Nullable String entry(String subpath, Set<String> conditions) {
    Object exports = manifest.get("exports");
    if (exports == null) {
      return file(PackagePaths.resolve("", subpath), conditions);
    }
    String target = Subpaths.resolve(exports, subpath.isEmpty() ? "." : "./" + subpath, conditions);
    String path = target == null ? null : PackagePaths.resolve("", target);
    return path != null && isFile(path) ? inBrowser(path) : null;
  }

  /** Whether Node would run the file as an ES module. */
  public boolean isNodeModule(String path) {
    return path.endsWith(".mjs") || (path.endsWith(".js") && "module".equals(manifest.get("type")));
  }

  boolean hasExports() {
    return manifest.get("exports") != null;
  }

  /**
   * What the library replaces a bare or {@code #} specifier with: a path from its root, another
   * name, or EMPTY.
   */
  @Nullable String replacement(String specifier, Set<String> conditions) {
    if (specifier.startsWith("#")) {
      return Subpaths.resolve(manifest.get("imports"), specifier, conditions);
    }
    Object mapped = Json.asMap(manifest.get("browser")).get(specifier);
    return mapped == null ? null : Json.asString(mapped, EMPTY);
  }

  /** The file at a path, with extensions and folders tried as Node tries them, or null. */
  @Nullable String file(@Nullable String path, Set<String> conditions) {
    if (path == null) {
      return null;
    }
    String found = path.isEmpty() ? null : withExtension(path);
    if (found == null) {
      Map<String, Object> fields = path.isEmpty() ? manifest : manifestIn(path);
      List<String> order =
          conditions.contains("style")
              ? List.of("style", "main")
              : conditions.contains("import")
                  ? List.of("browser", "module", "main")
                  : List.of("browser", "main", "module");
      for (int i = 0; i < order.size() && found == null; i++) {
        String main =
            fields.get(order.get(i)) instanceof String text
                ? PackagePaths.resolve(path, "./" + text)
                : null;
        found = main == null ? null : fileOrIndex(main);
      }
    }
    if (found == null) {
      found = fileOrIndex(path);
    }
    return found == null ? null : inBrowser(found);
  }

  private @Nullable String fileOrIndex(String path) {
    String found = path.isEmpty() ? null : withExtension(path);
    return found != null ? found : withExtension(path.isEmpty() ? "index" : path + "/index");
  }

  private @Nullable String withExtension(String path) {
    return EXTENSIONS.stream()
        .map(extension -> path + extension)
        .filter(this::isFile)
        .findFirst()
        .orElse(null);
  }

  private @Nullable String inBrowser(String path) {
    Map<String, Object> browser = Json.asMap(manifest.get("browser"));
    for (String key : List.of("./" + path, path, "./" + PackagePaths.withoutExtension(path))) {
      if (browser.get(key) instanceof String target) {
        String replaced = PackagePaths.resolve("", target);
        return replaced == null ? null : fileOrIndex(replaced);
      } else if (browser.containsKey(key)) {
        return EMPTY;
      }
    }
    return path;
  }

  private Map<String, Object> manifestIn(String path) {
    String file = path.isEmpty() ? "package.json" : path + "/package.json";
    if (!isFile(file)) {
      return Map.of();
    }
    String text = new String(read(file), UTF_8);
    try {
      return Json.asMap(Json.parse(text));
    } catch (Json.SyntaxException e) {
      throw new PackagerException(e.in(root + "/" + file, text));
    }
  }
}
