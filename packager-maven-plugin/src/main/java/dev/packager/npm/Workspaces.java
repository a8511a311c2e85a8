package dev.packager.npm;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.TextDecoder;
import dev.packager.npm.registry.JsonYamlParser;
import dev.packager.store.FileNames;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.codehaus.plexus.util.DirectoryScanner;
import org.codehaus.plexus.util.MatchPatterns;

/**
 * The folders that a root's {@code workspaces} or {@code pnpm-workspace.yaml} makes one project.
 */
public final class Workspaces {
  private static final String PNPM = "pnpm-workspace.yaml";

  private Workspaces() {}

  /** The nearest folder above that has this one as a member, else this one. */
  static Path rootOf(Path base) {
    if (!Files.exists(base.resolve(PackageJson.NAME))) {
      return base;
    }
    for (Path folder = base.getParent(); folder != null; folder = folder.getParent()) {
      if (mayBeRoot(folder, base)) {
        List<String> globs = globs(folder, base);
        String path = folder.relativize(base).resolve(PackageJson.NAME).toString();
        if (MatchPatterns.from(manifests(globs, false)).matches(path, true)
            && !MatchPatterns.from(manifests(globs, true)).matches(path, true)) {
          return folder;
        }
      }
    }
    return base;
  }

  /** Parses nothing, since every build asks this of every folder above it. */
  private static boolean mayBeRoot(Path folder, Path base) {
    Path manifest = folder.resolve(PackageJson.NAME);
    return Files.isReadable(folder.resolve(PNPM))
        || (Files.isReadable(manifest)
            && TextDecoder.read(manifest, FileNames.relative(base, manifest))
                .contains("\"workspaces\""));
  }

  /** The members by their path from the root. */
  public static SortedMap<String, PackageJson> members(Path root, Path base) {
    SortedMap<String, PackageJson> members = new TreeMap<>();
    List<String> globs = globs(root, base);
    if (!globs.isEmpty()) {
      DirectoryScanner scanner = new DirectoryScanner();
      scanner.setBasedir(root.toFile());
      scanner.setIncludes(manifests(globs, false));
      scanner.setExcludes(manifests(globs, true));
      scanner.scan();
      for (String file : scanner.getIncludedFiles()) {
        String folder = PackagePaths.folder(file.replace(File.separatorChar, '/'));
        if (!folder.isEmpty()) {
          members.put(folder, PackageJson.in(root.resolve(folder), base));
        }
      }
    }
    return members;
  }

  private static List<String> globs(Path root, Path base) {
    List<String> globs = new ArrayList<>();
    if (Files.exists(root.resolve(PNPM))) {
      String shown = FileNames.relative(base, root.resolve(PNPM));
      for (JsonNode glob : JsonYamlParser.settings(root.resolve(PNPM), shown).path("packages")) {
        globs.add(glob.asText());
      }
    }
    Object listed = PackageJson.in(root, base).json().get("workspaces");
    for (Object glob :
        Json.asList(listed instanceof Map ? Json.asMap(listed).get("packages") : listed)) {
      globs.add(String.valueOf(glob));
    }
    return globs;
  }

  /**
   * The patterns for the {@code package.json} of the folders that count, or of those that do not.
   */
  private static String[] manifests(List<String> globs, boolean negated) {
    List<String> patterns = new ArrayList<>(negated ? List.of("**/node_modules/**") : List.of());
    for (String glob : globs) {
      if (glob.startsWith("!") == negated) {
        String folder = glob.replaceFirst("^!?(\\./)?", "").replaceFirst("/$", "");
        patterns.add(folder + "/" + PackageJson.NAME);
      }
    }
    return patterns.stream()
        .map(pattern -> pattern.replace('/', File.separatorChar))
        .toArray(String[]::new);
  }
}
