package dev.packager.pipeline;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Dependency;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.project.Layout;
import dev.packager.serve.WatchedPaths;
import dev.packager.serve.Watcher;
import dev.packager.store.FileNames;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds a project again on each change, and survives its errors. */
abstract class ChangeLoop {
  final Watcher watcher;
  final Log log;

  /** A workspace serves one thread at a time, and pages are rendered on the server's threads. */
  final Object workspaceLock = new Object();

  ServedProject project;
  List<Diagnostic> shownErrors = List.of();
  private final TypeWatch types;
  private final Set<Path> otherFiles = new HashSet<>();
  private List<Path> localPackages = List.of();
  private boolean pomChanged;

  /** What has changed since the last build that succeeded. */
  private final Set<Path> unseen = new HashSet<>();

  private @Nullable TypeBuild unchecked;
  private @Nullable Workspace workspace;

  ChangeLoop(ServedProject project, Watcher watcher, Log log) {
    this.project = project;
    this.watcher = watcher;
    this.log = log;
    types = new TypeWatch(log);
  }

  /** Does the work for one change; at first, no path has changed. */
  abstract void build(Build build, Set<Path> changed, List<Dependency> dependencies);

  /** Is called once, after the first build. */
  abstract void greet();

  /** Is called as soon as a change is seen. */
  void prepare(Set<Path> changed) throws InterruptedException {}

  /** Is told of errors that differ from the last. */
  void fail(List<Diagnostic> errors) {
    errors.forEach(log::report);
  }

  /** Is told that the next build cannot rely on the last. */
  void forget() {}

  /** Runs until the thread is interrupted or the JVM ends. */
  final void loop() {
    try {
      watch();
      update(Set.of());
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      log.info("");
      greet();
      log.info("Watching for changes. Press Ctrl+C to stop.");
      while (true) {
        update(watcher.await());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      types.close();
      if (workspace != null) {
        workspace.close();
      }
    }
  }

  private void update(Set<Path> changed) throws InterruptedException {
    log.debug("Changed: " + changed);
    List<Diagnostic> errors = List.of();
    try {
      prepare(changed);
      synchronized (workspaceLock) {
        rebuild(changed);
      }
      unseen.clear();
      // After the build, so that it takes no processor from the reload.
      if (unchecked != null) {
        types.check(unchecked);
        unchecked = null;
      }
    } catch (PackagerException e) {
      errors = e.diagnostics();
    } catch (UncheckedIOException e) {
      // A file can vanish while it is read; the change that follows builds again.
      errors =
          PackagerException.cannot("read the project", requireNonNull(e.getCause())).diagnostics();
    }
    if (!errors.isEmpty()) {
      forget();
      if (!errors.equals(shownErrors)) {
        fail(errors);
      }
    }
    shownErrors = errors;
  }

  private void rebuild(Set<Path> changed) {
    unseen.addAll(changed);
    pomChanged |= changed.contains(project.pom());
    if (pomChanged) {
      project = project.reread();
      pomChanged = false;
      forget();
    }
    BuildSettings settings = project.currentSettings();
    localPackages = project.localPackages(settings);
    watch();
    List<Dependency> dependencies = project.resolve(settings);
    build(new Build(project.compilers(), settings, dependencies), Set.copyOf(unseen), dependencies);
  }

  /** Has the types checked once the build is done, if the project wants that. */
  final void checkTypesLater(Build build) {
    if (build.types().isOn(project.typeCheck())) {
      unchecked = build.types();
    }
  }

  /** Watches what a build has read outside the project's folder too. */
  final void watchWhatIsRead(Build build) {
    Layout layout = project.folders();
    otherFiles.addAll(build.libraries().watched());
    Optional.ofNullable(build.app().publicFiles()).ifPresent(otherFiles::add);
    Stream.concat(
            build.sources().all().stream(),
            requireNonNull(build.sources().project()).reached().stream())
        .filter(file -> file.origin().startsWith("../"))
        // Tailwind would find a new template beside those of another module.
        .map(
            file ->
                build.hasBareEntries() && file.origin().contains("/src/")
                    ? PackagePaths.folder(file.origin())
                    : file.origin())
        .forEach(origin -> otherFiles.add(FileNames.resolve(layout.base(), origin).normalize()));
    watch();
  }

  final void watchAlso(Path path) {
    otherFiles.add(path);
  }

  /** Whether a path is in or above one that is watched besides the project's folders. */
  final boolean isOtherFile(Path path) {
    return otherFiles.stream().anyMatch(file -> file.startsWith(path) || path.startsWith(file));
  }

  /** Returns whether the workspace is new, as it is after the POM has changed. */
  final boolean adopt(Workspace next) {
    if (next.equals(workspace)) {
      return false;
    }
    if (workspace != null) {
      workspace.cache().save();
      workspace.close();
    }
    workspace = next;
    return true;
  }

  private void watch() {
    Layout layout = project.folders();
    Set<Path> roots = new HashSet<>(localPackages);
    roots.addAll(
        List.of(
            layout.base(),
            layout.app(),
            layout.sources(),
            layout.tests(),
            layout.publicFiles(),
            project.pom()));
    roots.addAll(otherFiles);
    watcher.watch(new WatchedPaths(roots, Set.copyOf(layout.outputs())));
  }
}
