package dev.packager.npm;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Compilation;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.store.FileNames;
import dev.packager.store.TrackedInputs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One instance of an npm library. Its folder exists once it has been fetched. */
public final class Library {
  private static final Pattern NOTICE = Pattern.compile("(?i)(licen[cs]e|notice|copying)([-.].*)?");

  private final Identity identity;
  private final Path folder;
  private final Path seenAt;
  private final @Nullable TrackedInputs readings;
  private final Set<String> reliedFolders = ConcurrentHashMap.newKeySet();
  private @Nullable Map<String, Object> manifest;

  /**
   * Which library it is.
   *
   * @param label its folder in the package, such as {@code node_modules/react}
   * @param route the names that lead to it from the project
   * @param testOnly whether it has Maven's test scope
   */
  public record Identity(
      String name, String version, String label, List<String> route, boolean testOnly) {}

  /**
   * Takes a folder with no link in its path.
   *
   * @param seenAt where esbuild is to see it, which sets apart two instances of one folder
   * @param readings null if the folder never changes
   */
  public Library(Identity identity, Path folder, Path seenAt, @Nullable TrackedInputs readings) {
    this.identity = identity;
    this.folder = folder;
    this.seenAt = seenAt;
    this.readings = readings;
  }

  /** The {@code name} or {@code @scope/name} that a bare specifier starts with. */
  public static String nameIn(String specifier) {
    int slash = specifier.indexOf('/', specifier.startsWith("@") ? specifier.indexOf('/') + 1 : 0);
    return slash < 0 ? specifier : specifier.substring(0, slash);
  }

  public String name() {
    return identity.name();
  }

  public String version() {
    return identity.version();
  }

  public String label() {
    return identity.label();
  }

  public List<String> route() {
    return identity.route();
  }

  public boolean testOnly() {
    return identity.testOnly();
  }

  public Path folder() {
    return folder;
  }

  /** Whether its files can change while its version stays. */
  public boolean mayChange() {
    return readings != null;
  }

  /** Whether it is a folder that the user works in, such as a member of the workspace. */
  public boolean isLinked() {
    return mayChange() && !folder.toString().contains("node_modules");
  }

  /** The sorted names in one of its folders, those of folders with a slash at the end. */
  public List<String> list(String path) {
    rely(path);
    File[] children = FileNames.resolve(folder, path).toFile().listFiles();
    return Arrays.stream(Objects.requireNonNullElse(children, new File[0]))
        .map(
            child ->
                child.getName()
                    + (Files.isDirectory(child.toPath(), LinkOption.NOFOLLOW_LINKS) ? "/" : ""))
        .sorted()
        .toList();
  }

  public Path seenAt() {
    return seenAt;
  }

  /** Its {@code package.json}. */
  public synchronized Map<String, Object> manifest() {
    if (manifest == null) {
      String text = isFile("package.json") ? new String(read("package.json"), UTF_8) : "{}";
      try {
        manifest = Json.asMap(Json.parse(text));
      } catch (Json.SyntaxException e) {
        throw new PackagerException(e.in(label() + "/package.json", text));
      }
    }
    return manifest;
  }

  /** The names of the libraries that a {@code package.json} says its code may import. */
  public static SortedSet<String> needs(Map<String, Object> manifest) {
    SortedSet<String> names = new TreeSet<>();
    for (String field : List.of("dependencies", "optionalDependencies", "peerDependencies")) {
      names.addAll(Json.asMap(manifest.get(field)).keySet());
    }
    return names;
  }

  public Compilation.Library describe() {
    rely("package.json");
    String notice =
        FileNames.in(folder).stream()
            .filter(name -> NOTICE.matcher(name).matches() && isFile(name))
            .sorted()
            .map(name -> new String(read(name), UTF_8).strip())
            .collect(Collectors.joining("\n\n"));
    return new Compilation.Library(name(), version(), licenseIn(manifest()), notice, testOnly(), 0);
  }

  /**
   * The licence that a {@code package.json} names, in any of the forms that npm has had; or empty.
   */
  public static String licenseIn(Map<String, Object> manifest) {
    Object named = manifest.getOrDefault("license", manifest.get("licenses"));
    return (named instanceof List ? Json.asList(named) : Collections.singletonList(named))
        .stream()
            .map(each -> Json.asString(each, Json.asString(Json.asMap(each).get("type"), "")))
            .filter(each -> !each.isEmpty())
            .collect(Collectors.joining(" OR "));
  }

  /** Notes that the build depends on the file, and on all that decides how a path leads to it. */
  public void rely(String path) {
    if (readings != null) {
      readings.content(FileNames.resolve(folder, path));
      for (String up = path; !up.isEmpty(); ) {
        up = PackagePaths.folder(up);
        if (!reliedFolders.add(up)) {
          break;
        }
        Path parent = FileNames.resolve(folder, up);
        readings.content(parent);
        if (Files.exists(parent.resolve("package.json"))) {
          readings.content(parent.resolve("package.json"));
        }
      }
    }
  }

  /** The same for what a specifier could find that found nothing, or that is a pattern. */
  public void relyOnSearch(String path) {
    int star = path.indexOf('*');
    if (star < 0) {
      rely(path);
    } else if (readings != null) {
      relyOnFolders(
          FileNames.resolve(folder, PackagePaths.folder(path.substring(0, star))), readings);
    }
  }

  private static void relyOnFolders(Path start, TrackedInputs readings) {
    readings.content(start);
    for (File child : Objects.requireNonNullElse(start.toFile().listFiles(), new File[0])) {
      if (Files.isDirectory(child.toPath(), LinkOption.NOFOLLOW_LINKS)
          && !child.getName().equals("node_modules")) {
        relyOnFolders(child.toPath(), readings);
      }
    }
  }

  /** Whether the path is a file that, with links followed, lies in the library. */
  public boolean isFile(String path) {
    try {
      rely(path);
      Path file = FileNames.resolve(folder, path);
      return Files.isRegularFile(file) && file.toRealPath().startsWith(folder);
    } catch (IOException | InvalidPathException e) {
      return false;
    }
  }

  /** The file's bytes; text gets the same line ends and lack of a mark as the project's own. */
  public byte[] read(String path) {
    try {
      rely(path);
      byte[] bytes = Files.readAllBytes(FileNames.resolve(folder, path));
      if (MediaTypes.isAsset(path)) {
        return bytes;
      }
      String text = new String(bytes, UTF_8);
      return (text.startsWith("\uFEFF") ? text.substring(1) : text)
          .replace("\r\n", "\n")
          .getBytes(UTF_8);
    } catch (IOException e) {
      throw PackagerException.cannot("read " + label() + "/" + path, e);
    }
  }

  @Override
  public String toString() {
    return (name() + " " + version()).strip();
  }
}
