package dev.packager.project;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The frameworks and bundlers that need a compiler of their own. */
public final class Frameworks {
  /** By a library or a plugin that gives each away. */
  private static final Map<String, String> NAMES =
      Map.ofEntries(
          Map.entry("vite-plugin-solid", "Solid"),
          Map.entry("@solidjs/vite-plugin", "Solid"),
          Map.entry("@angular/core", "Angular"),
          Map.entry("next", "Next.js"),
          Map.entry("nuxt", "Nuxt"),
          Map.entry("astro", "Astro"),
          Map.entry("@sveltejs/kit", "SvelteKit"),
          Map.entry("@builder.io/qwik", "Qwik"),
          Map.entry("@remix-run/dev", "Remix"),
          Map.entry("@react-router/dev", "React Router's framework mode"),
          Map.entry("gatsby", "Gatsby"));

  /** They run Create React App with a webpack config of the app's own. */
  private static final List<String> REWIRED = List.of("@craco/craco", "react-app-rewired");

  private Frameworks() {}

  /** The error for a library or a plugin that marks such a framework; else null. */
  static @Nullable Diagnostic refusal(String specifier) {
    for (Map.Entry<String, String> framework : NAMES.entrySet()) {
      if ((specifier + "/").startsWith(framework.getKey() + "/")) {
        return Diagnostic.error(
                "this is an app in " + framework.getValue() + ", which needs its own compiler",
                Diagnostic.USE_NODE)
            .unsupported();
      }
    }
    return null;
  }

  /**
   * What is to be said of the app's kind, from its {@code package.json} and the files beside it.
   */
  public static List<Diagnostic> check(Layout layout, PackageScripts scripts) {
    List<Diagnostic> problems = new ArrayList<>();
    for (String name : new TreeSet<>(NAMES.keySet())) {
      if (scripts.lists(name)) {
        problems.add(requireNonNull(refusal(name)).in(scripts.file()));
      }
    }
    REWIRED.stream()
        .filter(scripts::lists)
        .forEach(
            name ->
                problems.add(
                    Diagnostic.warning(
                            "the changes that " + name + " makes to webpack are not applied",
                            "Give any aliases in jsconfig.json or in the POM's <aliases>.")
                        .unsupported()
                        .in(scripts.file())));
    Path webpack = ConfigFiles.webpack(layout.app());
    if (isForAnotherBundler(layout, scripts)) {
      problems.add(
          (webpack == null
                  ? Diagnostic.error(
                          "this is an app for Vue CLI, which the built-in builder does not support",
                          Diagnostic.USE_NODE)
                      .in(scripts.file())
                  : (layout.hasPage()
                          ? Diagnostic.warning(
                              "webpack's config is not applied", Diagnostic.USE_NODE)
                          : Diagnostic.error(
                              "this is an app for webpack, which the built-in builder does not support",
                              Diagnostic.USE_NODE))
                      .in(layout.origin(webpack)))
              .unsupported());
    }
    if (problems.isEmpty() && !layout.hasPage()) {
      problems.add(
          Diagnostic.error(
                  "there is no index.html beside this file or in public/, and no src/main/web",
                  "Give this file a build script. Or set <appDirectory> to the app's folder, or create src/main/web/main.ts.")
              .unsupported()
              .in(scripts.file()));
    }
    for (String worker : List.of("src/service-worker.js", "src/service-worker.ts")) {
      if (scripts.lists("react-scripts") && Files.exists(layout.app().resolve(worker))) {
        problems.add(
            Diagnostic.warning("this service worker is not built", Diagnostic.USE_NODE)
                .unsupported()
                .in(layout.origin(layout.app().resolve(worker))));
      }
    }
    return problems;
  }

  /** Whether webpack builds the app by a config that is not Create React App's. */
  public static boolean isForAnotherBundler(Layout layout, PackageScripts scripts) {
    return ConfigFiles.vite(layout.app()) == null
        && !scripts.lists("react-scripts")
        && (ConfigFiles.webpack(layout.app()) != null || scripts.lists("@vue/cli-service"));
  }
}
