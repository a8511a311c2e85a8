package dev.packager.unpack;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.Units;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a published package back into a project that builds. */
public final class Unpacker {
  /** A dot-folder, because in the flat layout any other would become part of the source. */
  private static final String COPIES = ".packages/";

  private final BrowserPackage pkg;
  private final Log log;
  private final SortedMap<String, Content> files = new TreeMap<>();

  private Unpacker(BrowserPackage pkg, Log log) {
    this.pkg = pkg;
    this.log = log;
  }

  /** Writes the project into a folder. */
  public static void unpack(BrowserPackage pkg, Path to, String pluginVersion, Log log) {
    new Unpacker(DoubleEncodedUtf8.mended(pkg, "", log), log).write(to, pluginVersion);
  }

  private void write(Path to, String pluginVersion) {
    boolean ours = !pkg.packager().isEmpty();
    boolean flat =
        !"standard".equals(pkg.packager().get("layout"))
            && (pkg.source().containsKey("pixie.cson") || pkg.source().containsKey("pixie.json"));
    // An app's sources need its config and its public files, which the package lacks.
    if (pkg.source().isEmpty() || "app".equals(pkg.packager().get("layout"))) {
      log.warn(
          (pkg.source().isEmpty() ? "The package has no source" : "The package is an app")
              + ", so its compiled modules become the project's source");
      ModulesAsSource.of(pkg).forEach((path, file) -> addSource(path, file, false));
    } else {
      pkg.source().forEach((path, file) -> addSource(path, file, flat));
      if (!ours) {
        addModulesWithoutSource(flat);
      }
    }
    int sources = files.size();
    boolean configured = files.containsKey("tsconfig.json") || files.containsKey("jsconfig.json");
    if (!configured && pkg.packager().get("tsconfig") instanceof Map<?, ?> tsconfig) {
      String text = Json.pretty(UnpackedTsconfig.of(Json.asMap(tsconfig), log));
      files.put("tsconfig.json", Content.of(text));
    }
    if (!files.containsKey("package.json")) {
      UnpackedLock.of(pkg).forEach((path, text) -> files.put(path, Content.of(text)));
    }
    // Older tools knew only CoffeeScript 1, which is the default in the flat layout alone.
    Map<String, Object> defaults =
        ours || flat ? Map.of() : Map.of("coffeeScript", "1", "legacyBrowser", true);
    UnpackedPom.Plan plan =
        new UnpackedPom.Plan(artifactId(to), pluginVersion, addCopies(), flat && !ours, defaults);
    files.put("pom.xml", Content.of(UnpackedPom.of(pkg, plan, log)));
    if (!Files.exists(to.resolve(".gitignore"), LinkOption.NOFOLLOW_LINKS)) {
      files.put(".gitignore", Content.of("/target/\n"));
    }
    NewFiles.write(to, files);
    log.info(
        "Unpacked "
            + Units.count(sources, "source file")
            + " and "
            + Units.count(plan.packages().size(), "package")
            + " into "
            + to
            + "; build it there with mvn package");
  }

  /**
   * Older builders added modules of their own, such as a template runtime, which code may require.
   */
  private void addModulesWithoutSource(boolean flat) {
    for (Map.Entry<String, Object> module : pkg.distribution().entrySet()) {
      String key = module.getKey();
      if (pkg.source().keySet().stream()
          .noneMatch(path -> path.matches(Pattern.quote(key) + "(\\.[^./]+(\\.md)?)?"))) {
        log.info("The module " + SafeText.quote(key) + " has no source, so its code becomes one");
        addSource(key + ".js", module.getValue(), flat);
      }
    }
  }

  private void addSource(String path, @Nullable Object entry, boolean flat) {
    Map<String, Object> file = Json.asMap(entry);
    Optional<String> objection = UnpackPaths.objection(path, flat, File.separatorChar == '\\');
    if (objection.isPresent() || !(file.get("content") instanceof String content)) {
      log.warn("Left out " + SafeText.quote(path) + ": " + objection.orElse("it has no content"));
      return;
    }
    String place =
        flat
            ? path
            : path.startsWith("test/")
                ? "src/test/web/" + path.substring(5)
                : "src/main/web/" + path;
    files.put(
        place, "base64".equals(file.get("encoding")) ? decode(path, content) : Content.of(content));
  }

  private static Content decode(String path, String base64) {
    try {
      return Content.of(Base64.getDecoder().decode(base64.replaceAll("\\s", "")));
    } catch (IllegalArgumentException e) {
      throw new PackagerException(
          "the package's file " + SafeText.quote(path) + " is not valid base64",
          "Ask its author to publish it again.");
    }
  }

  /** Saves each nested package as a file, and returns the specs of those files. */
  private SortedMap<String, String> addCopies() {
    SortedMap<String, String> specs = new TreeMap<>();
    Set<String> taken = new HashSet<>();
    new TreeMap<>(pkg.dependencies())
        .forEach(
            (name, nested) -> {
              String stem = fileName(name);
              String unique = stem;
              for (int n = 2; !taken.add(unique); n++) {
                unique = stem + "-" + n;
              }
              String path = COPIES + unique + ".json";
              files.put(path, out -> Json.write(nested.json(), out));
              specs.put(name, "file:" + path);
            });
    return specs;
  }

  private String artifactId(Path to) {
    String repository =
        Json.asString(Json.asMap(pkg.json().get("repository")).get("full_name"), "");
    return fileName(
        repository.isEmpty()
            ? String.valueOf(to.toAbsolutePath().normalize().getFileName())
            : PackagePaths.name(repository));
  }

  /** A name that every file system, and Maven, accepts. */
  private static String fileName(String name) {
    String plain =
        name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]+", "-").replaceAll("^-|-$", "");
    return plain.matches("|con|prn|aux|nul|com\\d|lpt\\d")
        ? "package" + plain
        : plain.substring(0, Math.min(plain.length(), 80));
  }
}
