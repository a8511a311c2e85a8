package dev.packager.node;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import dev.packager.project.Layout;
import dev.packager.project.PackageScripts;
import dev.packager.store.FileNames;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells which folder a build script has written, from the pages that there were before and after
 * it.
 *
 * @param start when the script was started, in milliseconds
 */
public record OutputFinder(Layout layout, PackageScripts scripts, Call call, long start) {
  private static final List<String> USUAL =
      List.of("dist", "build", "out", ".output/public", "build/client");
  private static final String NAME_IT = "Set <buildOutput> to the folder that it writes.";

  /** How each framework that can have a server is made to write files alone. */
  private static final Map<String, String> STATIC =
      Map.of(
          "next", "Set output: \"export\" in next.config.",
          "nuxt", "Build with nuxt generate: set <buildScript> to generate.",
          "@sveltejs/kit",
              "Use @sveltejs/adapter-static, with prerendered pages or index.html as its fallback.",
          "astro", "Take the adapter out of astro.config, and prerender every page.",
          "@angular/ssr", "Set outputMode to static in angular.json.",
          "@react-router/dev", "Set ssr: false in react-router.config.",
          "@remix-run/dev", "Set ssr: false in vite.config.");

  /** Takes the folder that the POM names. */
  public Path named(Path folder) {
    String shown = FileNames.relative(layout.base(), folder);
    if (layout.app().startsWith(folder) || layout.buildDirectory().startsWith(folder)) {
      throw new PackagerException(
          Diagnostic.error(
                  "<buildOutput> is "
                      + folder
                      + ", which contains the app's sources or Maven's build directory",
                  NAME_IT)
              .in("pom.xml"));
    }
    if (files(folder).isEmpty()) {
      throw failure(
          "left " + shown + (Files.isDirectory(folder) ? " empty" : " unwritten"), NAME_IT);
    }
    return folder;
  }

  /** Takes the folder of the last build, or null. */
  public Path find(Map<Path, String> before, Map<Path, String> after, @Nullable Path last) {
    List<Path> found = new ArrayList<>(after.keySet());
    found.removeIf(
        folder ->
            layout.app().startsWith(folder) || folder.startsWith(layout.app().resolve("coverage")));
    if (found.stream().anyMatch(folder -> !Objects.equals(before.get(folder), after.get(folder)))) {
      found.removeIf(folder -> Objects.equals(before.get(folder), after.get(folder)));
    } else if (found.stream().anyMatch(this::hasNewScript)) {
      // The page is written by hand, and the script puts its bundles beside it.
      found.removeIf(folder -> !hasNewScript(folder));
    } else {
      found.removeIf(
          folder ->
              !keepsUnchangedFiles()
                  || (found.contains(last) ? !folder.equals(last) : isForSources(folder)));
    }
    List<Path> tops =
        found.stream()
            .filter(
                folder ->
                    found.stream()
                        .noneMatch(other -> !other.equals(folder) && folder.startsWith(other)))
            .toList();
    Path folder =
        tops.size() == 1
            ? tops.get(0)
            : USUAL.stream()
                .map(layout.app()::resolve)
                .filter(tops::contains)
                .findFirst()
                .orElse(null);
    refuseServer(folder);
    if (folder != null) {
      return withItsScripts(folder);
    }
    throw tops.isEmpty()
        ? failure(
            "wrote no index.html",
            "Check that it builds the app. If its site has no such page, or lies outside the project: "
                + NAME_IT.replace("Set", "set"))
        : failure(
            "wrote a page into each of "
                + Units.some(
                    tops.stream().map(each -> FileNames.relative(layout.base(), each)).toList(), 4),
            NAME_IT);
  }

  /**
   * A page may lie below its scripts, as {@code dist/src/index.html} does, or beside their folder.
   */
  private Path withItsScripts(Path folder) {
    SortedMap<String, Path> site = files(folder);
    List<String> missing =
        new BasePath("/")
            .scriptsAndSheets(site).stream()
                .map(PackagePaths::fromUrl)
                .filter(url -> !BasePath.isOwn(url, site))
                .toList();
    // In Maven's own folder, the page and its scripts are where the archive takes them from.
    for (Path above = folder.getParent();
        !missing.isEmpty()
            && above != null
            && !layout.app().startsWith(above)
            && !above.startsWith(layout.buildDirectory());
        above = above.getParent()) {
      List<Path> strays = new ArrayList<>();
      ProjectScan.visit(
          above,
          path -> path.equals(folder) || path.endsWith("node_modules") || path.endsWith(".git"),
          (file, attributes) -> {
            // Some file systems keep times to two seconds.
            if (attributes.lastModifiedTime().toMillis() >= start - 2000
                && missing.stream().anyMatch(url -> url.endsWith("/" + FileNames.name(file)))) {
              strays.add(file);
            }
          });
      if (!strays.isEmpty() && above.startsWith(layout.app()) && !isForSources(above)) {
        return above;
      } else if (!strays.isEmpty()) {
        throw failure(
            "wrote its page into "
                + FileNames.relative(layout.base(), folder)
                + ", which lacks "
                + FileNames.relative(layout.base(), strays.get(0)),
            "Have it write all of the site into one folder. For a jar, it may also write both below target/classes.");
      }
    }
    return folder;
  }

  private boolean hasNewScript(Path folder) {
    return !folder.startsWith(layout.app().resolve("src"))
        && files(folder).values().stream()
            .anyMatch(
                file -> file.toString().endsWith(".js") && file.toFile().lastModified() >= start);
  }

  /** These do not write a file again that would have the same bytes. */
  private boolean keepsUnchangedFiles() {
    return Stream.of("webpack", "@rspack/core", "parcel", "nx", "turbo").anyMatch(scripts::lists);
  }

  private boolean isForSources(Path folder) {
    return Stream.of("src", "public", "static", "docs")
            .map(layout.app()::resolve)
            .anyMatch(folder::startsWith)
        || folder.startsWith(layout.buildDirectory());
  }

  private void refuseServer(@Nullable Path folder) {
    boolean hasServer =
        folder == null
            || (FileNames.name(folder).matches("browser|client|public")
                && !files(folder.resolveSibling("server")).isEmpty());
    for (String framework : new TreeSet<>(STATIC.keySet())) {
      if (hasServer && scripts.lists(framework)) {
        throw failure(
            "built an app that needs a Node.js server at run time, and Packager ships only files",
            requireNonNull(STATIC.get(framework))
                + " If the files work without that server, name their folder in <buildOutput>.");
      }
    }
  }

  private PackagerException failure(String cause, String remedy) {
    return new PackagerException(Diagnostic.error(call + " " + cause, remedy).in(scripts.file()));
  }

  /** The files of a site, by their paths in it. */
  public static SortedMap<String, Path> files(Path folder) {
    SortedMap<String, Path> files = new TreeMap<>();
    URI base = folder.toUri();
    if (Files.isDirectory(folder)) {
      ProjectScan.visit(
          folder,
          path -> path.endsWith(".git"),
          (file, attributes) -> {
            String path = base.relativize(file.toUri()).getPath();
            if (!Files.isRegularFile(file)) {
              throw new PackagerException(
                  file + " is a link to a folder, or to nothing",
                  "Have the build script copy the files.");
            }
            files.put(path, file);
          });
    }
    return files;
  }
}
