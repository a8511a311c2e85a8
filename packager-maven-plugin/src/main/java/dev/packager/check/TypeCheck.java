package dev.packager.check;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import dev.packager.npm.Libraries;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.Links;
import dev.packager.store.Store;
import dev.packager.store.TempFiles;
import dev.packager.store.TrackedInputs;
import dev.packager.tool.DefaultTools;
import dev.packager.tool.engine.Engines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks a project's types with TypeScript, unless nothing that it read last time has changed. */
public record TypeCheck(TypeCheck.Project project, Libraries libraries, TypeCheck.Tools tools) {
  /** Ends the names of the files that a checker may read, or that stand for one. */
  public static final Pattern FILES = Pattern.compile("\\.([cm]?[jt]sx?|json|vue|svelte)$");

  private static final Pattern BUILD = Pattern.compile("tsc (-b|--build)\\b");

  /**
   * What is checked. Paths are from the POM's folder.
   *
   * @param files all that fit {@link #FILES}
   * @param app the folder of {@code package.json}
   * @param config the main config, or null if there is none
   * @param fallback the config for a project that has none
   * @param declarations ours, by their paths in {@code target/packager/types}
   * @param owns whether errors in a file are this project's
   * @param text gives a file's text, for messages
   */
  public record Project(
      Path base,
      SortedMap<String, Path> files,
      String app,
      @Nullable String config,
      Map<String, Object> fallback,
      Map<String, String> declarations,
      Predicate<String> owns,
      UnaryOperator<String> text) {}

  /**
   * What checks it.
   *
   * @param directory for the build's own files
   * @param identity differs for another build of the plugin, or other libraries
   */
  public record Tools(
      Path directory,
      String identity,
      Supplier<Engines> engines,
      DefaultTools defaults,
      Duration limit) {}

  /** What the log is to say, and the errors. */
  public record Result(List<String> notes, List<Diagnostic> errors) {}

  /** Fetches the checker, and the libraries of types that the project can see. */
  public static void fetch(Libraries libraries, Tools tools) {
    Checker.of(libraries, tools, tools.directory()).close();
    new TypeLibraries(libraries).add(libraries.typeLibraries());
  }

  public Result run() {
    TrackedInputs readings = new TrackedInputs(libraries.readings());
    Store store = new Store(tools.directory(), tools.identity());
    String key =
        Fingerprint.of(
            project.files().keySet(), project.config(), project.fallback(), project.declarations());
    List<Diagnostic> last = store.get("check.state", key, readings::stillHold);
    if (last != null) {
      return new Result(List.of("Nothing to check for types"), last);
    }
    try {
      Result result = check(readings);
      store.put("check.state", key, readings.all(), result.errors());
      return result;
    } catch (IOException e) {
      throw PackagerException.cannot("copy the sources for the type check", e);
    }
  }

  private Result check(TrackedInputs readings) throws IOException {
    // Older versions of mvn clean would follow a killed build's junctions, and empty the libraries.
    Path folder = Links.mayBeJunctions() ? libraries.workFolder() : tools.directory();
    // Hidden, so that no tool of the user's takes the copies for sources.
    Path top = TempFiles.newPath(Files.createDirectories(folder).toRealPath(), "check", "");
    try (TypeCheckFolder mirror =
            new TypeCheckFolder(top, project.base(), project.files().keySet());
        Checker checker = Checker.of(libraries, tools, top)) {
      mirror.copy(project.files());
      Configs configs = new Configs(project.files());
      String root = Objects.requireNonNullElse(project.config(), "tsconfig.json");
      if (project.config() == null) {
        mirror.write(root, Json.text(project.fallback()));
        configs.add(root, project.fallback());
      }
      String manifest = FileNames.follow(project.app(), "package.json");
      boolean isBuild =
          project.files().containsKey(manifest)
              && BUILD.matcher(project.text().apply(manifest)).find();
      CheckRun run = new CheckRun(project, configs, mirror, checker, libraries);
      List<Diagnostic> errors = run.check(configs.projects(root, isBuild));
      run.relyOnLinkedLibraries();
      List<String> read = run.read.stream().map(mirror::origin).filter(Objects::nonNull).toList();
      Set<String> inputs = new HashSet<>(read);
      inputs.addAll(configs.read());
      project
          .files()
          .forEach(
              (origin, file) -> {
                if (inputs.contains(origin) || origin.endsWith("package.json")) {
                  readings.content(file);
                }
              });
      return new Result(notes(read, checker.version()), errors);
    }
  }

  private List<String> notes(List<String> read, String version) {
    long count =
        read.stream()
            .filter(project.owns())
            .filter(file -> !ComponentTypes.isComponent(file) && !file.contains("packager/types/"))
            .count();
    String checked =
        "Checked the types of " + Units.count(count, "file") + " with TypeScript " + version;
    return project.files().keySet().stream().anyMatch(ComponentTypes::isComponent)
        ? List.of(checked, "The code inside .vue and .svelte files is not checked")
        : List.of(checked);
  }
}
