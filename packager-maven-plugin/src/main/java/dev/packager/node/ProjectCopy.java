package dev.packager.node;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageJson;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.Workspaces;
import dev.packager.npm.registry.JsonYamlParser;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.store.Links;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The files that a package manager reads to write a lock, copied with their places relative to each
 * other.
 */
final class ProjectCopy {
  private static final List<String> SETTINGS =
      List.of(
          ".npmrc",
          ".yarnrc",
          ".yarnrc.yml",
          ".pnpmfile.cjs",
          ".pnpmfile.mjs",
          ".yarn/releases",
          ".yarn/plugins",
          ".yarn/patches",
          "patches");

  private final Path folder;
  private final Path top;

  /** What the tool may change. They need not exist. */
  private final Map<Path, Optional<byte[]>> writable = new LinkedHashMap<>();

  /** Takes what is about to be added, which may name a folder. */
  ProjectCopy(NpmProject project, Path folder, List<String> requests) throws IOException {
    this.folder = folder;
    Set<Path> projects = new LinkedHashSet<>(List.of(project.base(), project.root()));
    Workspaces.members(project.root(), project.base())
        .keySet()
        .forEach(member -> projects.add(project.root().resolve(member)));
    Set<Path> files =
        new LinkedHashSet<>(
            List.of(project.lockFile(), project.root().resolve("pnpm-workspace.yaml")));
    projects.forEach(each -> files.add(each.resolve(PackageJson.NAME)));
    files.forEach(
        file ->
            writable.put(
                file,
                Files.isRegularFile(file)
                    ? Optional.of(Content.of(file).bytes())
                    : Optional.empty()));
    for (Path each : projects) {
      SETTINGS.forEach(name -> files.add(each.resolve(name)));
      addLocal(each, PackageJson.in(each, project.base()).specs().values(), files);
    }
    Map<String, Object> root = project.rootManifest().json();
    for (Object paths :
        Arrays.asList(
            root.get("overrides"),
            root.get("resolutions"),
            Json.asMap(root.get("pnpm")).get("overrides"))) {
      addLocal(
          project.root(), Json.asMap(paths).values().stream().map(String::valueOf).toList(), files);
    }
    addLocal(
        project.base(),
        requests.stream().map(request -> VersionSpec.parse(request).range()).toList(),
        files);
    addNamed(project, files);
    Path common = project.root();
    for (Path file : files) {
      while (!file.startsWith(common) && common.getParent() != null) {
        common = common.getParent();
      }
    }
    // npm names a lock after its folder.
    top = Objects.requireNonNullElse(common.getParent(), common);
    Files.createDirectories(of(project.base()));
    for (Path file : files) {
      copy(file, projects);
    }
  }

  /** Yarn's own program and plugins, and the patches, wherever the settings have put them. */
  private static void addNamed(NpmProject project, Set<Path> files) {
    Function<String, JsonNode> settings =
        name -> {
          Path file = project.root().resolve(name);
          return JsonYamlParser.settings(file, project.shown(file));
        };
    JsonNode yarn = settings.apply(".yarnrc.yml");
    JsonNode manifest = JsonYamlParser.tree(project.rootManifest().json());
    List<String> paths = new ArrayList<>(List.of(yarn.path("yarnPath").asText()));
    yarn.path("plugins").forEach(each -> paths.add(each.path("path").asText(each.asText())));
    for (JsonNode pnpm : List.of(settings.apply("pnpm-workspace.yaml"), manifest.path("pnpm"))) {
      paths.addAll(JsonYamlParser.texts(pnpm, "patchedDependencies").values());
    }
    JsonYamlParser.texts(manifest, "dependencies", "devDependencies", "resolutions")
        .values()
        .stream()
        .filter(spec -> spec.startsWith("patch:"))
        .forEach(spec -> paths.add(spec.replaceFirst(".*#(~/)?", "")));
    for (String path : paths) {
      if (!path.isEmpty()
          && !new File(path).isAbsolute()
          && new File(project.root().toFile(), path).isFile()) {
        files.add(project.root().resolve(path).normalize());
      }
    }
  }

  /**
   * A link's package.json is enough, while a tool packs a {@code file:} folder and locks its hash.
   */
  private static void addLocal(Path from, Collection<String> specs, Set<Path> files) {
    for (String spec : specs) {
      String path = spec.replaceFirst("^(file|link|portal):", "");
      if (path.equals(spec) ? spec.matches("\\.\\.?/.*") : !Path.of(path).isAbsolute()) {
        Path target = from.resolve(path).normalize();
        if (files.add(spec.matches("(link|portal):.*") ? target.resolve(PackageJson.NAME) : target)
            && Files.isDirectory(target)) {
          addLocal(target, PackageJson.in(target, from).list("dependencies").values(), files);
        }
      }
    }
  }

  private void copy(Path file, Set<Path> projects) throws IOException {
    if (Files.isRegularFile(file)) {
      AtomicFiles.write(of(file), Content.of(file));
    } else if (Files.isDirectory(file) && !projects.contains(file)) {
      try (DirectoryStream<Path> children = Files.newDirectoryStream(file)) {
        for (Path child : children) {
          if (!FileNames.name(child).matches("node_modules|\\.git")
              && !Links.isLink(child)
              && !folder.startsWith(child)) {
            copy(child, projects);
          }
        }
      }
    }
  }

  /** Where a file or folder of the project is in the copy. */
  Path of(Path file) {
    return folder.resolve(top.relativize(file));
  }

  /** The new bytes of each file that the tool has changed, by its place in the project. */
  Map<Path, byte[]> changed() {
    Map<Path, byte[]> changed = new LinkedHashMap<>();
    writable.forEach(
        (file, old) -> {
          byte[] now = Files.isRegularFile(of(file)) ? Content.of(of(file)).bytes() : null;
          if (now != null && !Arrays.equals(now, old.orElse(null))) {
            changed.put(file, now);
          }
        });
    return changed;
  }
}
