package dev.packager.tool.engine;

import dev.packager.tool.Artifacts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Fetches and loads GraalJS, once in a class realm. */
final class GraalDistribution {
  /** Runs on Java 17 and on 25; the POM compiles against the same version. */
  private static final String VERSION = "24.2.2";

  private static final List<String> ARTIFACTS =
      List.of(
          "polyglot:polyglot",
          "js:js-language",
          "regex:regex",
          "truffle:truffle-api",
          "sdk:collections",
          "sdk:nativeimage",
          "sdk:word",
          "shadowed:icu4j",
          "shadowed:xz");

  private static @Nullable Callable<Backend> loaded;

  private GraalDistribution() {}

  static synchronized Callable<Backend> load(Artifacts artifacts) {
    if (loaded == null) {
      // Truffle warns when its own native helper does not load, as in a second class realm. Only
      // its optimizing compiler needs that, which we do not ship.
      System.getProperties().putIfAbsent("polyglotimpl.AttachLibraryFailureAction", "ignore");
      List<Path> jars = new ArrayList<>();
      for (String artifact : ARTIFACTS) {
        jars.add(artifacts.resolve("org.graalvm." + artifact + ":" + VERSION));
      }
      loaded =
          new BackendLoader("dev.packager.tool.engine.graal", jars).constructor("GraalBackend");
    }
    return loaded;
  }
}
