package dev.packager.pipeline;

import static java.util.Objects.requireNonNull;

import dev.packager.check.TypeCheck;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import dev.packager.model.TextDecoder;
import dev.packager.npm.ProjectLibraries;
import dev.packager.project.Layout;
import dev.packager.project.ProjectFiles;
import dev.packager.store.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The type check of one build, which runs beside the other stages with libraries of its own. */
public final class TypeBuild {
  private static final String TURN_OFF =
      "Correct the types. To build without this check, set <typeCheck> (-Dpackager.typeCheck) to false.";

  /** A whole project takes longer than the one file that the limit is meant for. */
  private static final int LIMIT_FACTOR = 10;

  private final Build build;
  private final Workspace workspace;
  private final Layout layout;
  private @Nullable Task<TypeCheck.Result> running;
  private boolean hasPassed;

  TypeBuild(Build build) {
    this.build = build;
    workspace = build.workspace();
    layout = build.settings().layout();
  }

  /**
   * Takes the POM's choice, or null. An app is checked if it has TypeScript and a config for it.
   */
  public boolean isOn(@Nullable Boolean chosen) {
    return chosen != null
        ? chosen
        : build.settings().isApp() && build.libraries().lists("typescript") && config() != null;
  }

  private @Nullable String config() {
    return Stream.of(
            build.settings().isApp() ? layout.app() : layout.sources(), layout.app(), layout.base())
        .map(folder -> folder.resolve("tsconfig.json"))
        .filter(Files::isRegularFile)
        .map(this::origin)
        .findFirst()
        .orElse(null);
  }

  synchronized boolean isStarted() {
    return running != null;
  }

  /** Starts it in the background. */
  void start() {
    start(() -> {}, true);
  }

  /** Starts the checks of the project's own tools, and then ours if it is wanted. */
  synchronized void start(Runnable theirs, boolean withOurs) {
    if (withOurs) {
      build.libraries().prepareLock();
    }
    running =
        Task.start(
            "types",
            () -> {
              try {
                theirs.run();
              } catch (PackagerException e) {
                return new TypeCheck.Result(List.of(), e.diagnostics());
              }
              return withOurs ? check() : new TypeCheck.Result(List.of(), List.of());
            });
  }

  /** Waits for a check that has been started, and throws its errors. */
  public synchronized void await() {
    if (running == null || hasPassed) {
      return;
    }
    TypeCheck.Result result = running.join();
    result.notes().forEach(workspace.log()::info);
    if (!result.errors().isEmpty()) {
      throw new PackagerException(result.errors()).withAdvice(TURN_OFF);
    }
    hasPassed = true;
  }

  /** Ends a check whose result no longer matters. */
  public synchronized void cancel() {
    if (running != null && !hasPassed) {
      running.cancel();
      running = null;
    }
  }

  /** Fetches the checker, for a later build that is offline. */
  void fetch() {
    TypeCheck.fetch(build.libraries(), tools(""));
  }

  /** Checks on this thread. */
  TypeCheck.Result check() {
    boolean hasConventions =
        Objects.requireNonNullElse(
            build.settings().app().viteConventions(), build.settings().isApp());
    ProjectLibraries libraries = workspace.libraries(build.settings().libraries());
    SortedMap<String, Path> files =
        ProjectFiles.matching(layout, libraries.root(), TypeCheck.FILES);
    Map<String, String> declarations =
        EditorTypes.declarations(hasConventions, build.dependencyNames());
    if (!build.settings().isApp()) {
      Path types = workspace.directory().resolve("types");
      EditorTypes.write(types, declarations);
      declarations
          .keySet()
          .forEach(path -> files.put(origin(types.resolve(path)), types.resolve(path)));
    }
    String config = config();
    TypeCheck.Project project =
        new TypeCheck.Project(
            layout.base(),
            files,
            origin(layout.app()),
            config,
            config == null ? fallback() : Map.of(),
            declarations,
            this::owns,
            origin -> text(origin, requireNonNull(files.get(origin))));
    return new TypeCheck(project, libraries, tools(libraries.inputs())).run();
  }

  private TypeCheck.Tools tools(String libraries) {
    return new TypeCheck.Tools(
        workspace.directory(),
        workspace.identity() + libraries,
        workspace::engines,
        workspace.defaultTools(),
        workspace.engines().limit().multipliedBy(LIMIT_FACTOR));
  }

  private String origin(Path file) {
    return FileNames.relative(layout.base(), file);
  }

  private boolean owns(String origin) {
    Path file = FileNames.resolve(layout.base(), origin).normalize();
    return !file.startsWith(workspace.directory())
        && Stream.of(layout.base(), layout.app(), layout.sources(), layout.tests())
            .anyMatch(file::startsWith);
  }

  private String text(String origin, Path file) {
    try {
      return new TextDecoder(layout.encoding())
          .decode(origin, origin, Files.readAllBytes(file))
          .text();
    } catch (IOException e) {
      throw PackagerException.cannot("read " + origin, e);
    }
  }

  /** What the archetype's own tsconfig.json says. */
  private Map<String, Object> fallback() {
    String sources =
        "./" + origin(build.settings().isApp() ? layout.app().resolve("src") : layout.sources());
    String tests = "./" + origin(layout.tests());
    Map<String, Object> options =
        Json.object("strict", true, "skipLibCheck", true, "allowImportingTsExtensions", true);
    options.putAll(
        Json.object(
            "target",
            "es2022",
            "module",
            "esnext",
            "moduleResolution",
            "bundler",
            "jsx",
            "react-jsx"));
    options.put("rootDirs", List.of(sources, PackagePaths.folder(tests)));
    return Json.object(
        "compilerOptions",
        options,
        "include",
        List.of(sources, tests, origin(workspace.directory().resolve("types"))));
  }
}
