package dev.packager.pipeline;

import dev.packager.model.Dependency;
import dev.packager.model.Log;
import dev.packager.serve.Watcher;
import dev.packager.store.FileNames;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes the site to its place on each change, for a server that reads it from there. */
public final class WatchLoop extends ChangeLoop {
  private @Nullable Path place;

  private WatchLoop(ServedProject project, Watcher watcher, Log log) {
    super(project, watcher, log);
  }

  /** Runs until the thread is interrupted or the JVM ends. */
  public static void run(ServedProject project, Log log) {
    try (Watcher watcher = new Watcher(project.folders().base(), log)) {
      new WatchLoop(project, watcher, log).loop();
    }
  }

  @Override
  void greet() {
    if (place != null) {
      log.info("Site:  " + FileNames.relative(project.folders().base(), place));
    }
  }

  @Override
  void build(Build build, Set<Path> changed, List<Dependency> dependencies) {
    boolean isFirst = adopt(build.workspace());
    // A compiler may list the project's folder, which the first build would change afterwards.
    build.workspace().directory().toFile().mkdirs();
    try {
      build
          .jobs()
          .write(
              project.options(),
              false,
              output -> {
                Destinations destinations = project.destinations(build, output);
                place = destinations.forServer();
                return destinations;
              });
    } finally {
      if (!build.jobs().isOnNode()) {
        watchWhatIsRead(build);
      }
    }
    if (!build.jobs().isOnNode()) {
      checkTypesLater(build);
    }
    if (!shownErrors.isEmpty()) {
      log.info("The build succeeds again");
    }
    if (isFirst) {
      build.workspace().cache().save();
    }
  }
}
