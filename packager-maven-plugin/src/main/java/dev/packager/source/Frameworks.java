package dev.packager.source;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The frameworks that need a compiler or a server of their own. */
final class Frameworks {
  /** By a library or a plugin that gives each away. */
  private static final Map<String, String> NAMES =
      Map.of(
          "vite-plugin-solid",
          "Solid",
          "@angular/core",
          "Angular",
          "next",
          "Next.js",
          "nuxt",
          "Nuxt",
          "astro",
          "Astro",
          "@sveltejs/kit",
          "SvelteKit",
          "@builder.io/qwik",
          "Qwik",
          "@remix-run/dev",
          "Remix",
          "@react-router/dev",
          "React Router's framework mode",
          "gatsby",
          "Gatsby");

  /** They run Create React App with a webpack config of the app's own. */
  private static final List<String> REWIRED = List.of("@craco/craco", "react-app-rewired");

  private Frameworks() {}

  /** The error for a library or a plugin that marks such a framework; else null. */
  static @Nullable Diagnostic refusal(String specifier) {
    for (Map.Entry<String, String> framework : NAMES.entrySet()) {
      if ((specifier + "/").startsWith(framework.getKey() + "/")) {
        return Diagnostic.error(
            "this is an app in "
                + framework.getValue()
                + ", which needs its own compiler, and Packager does not have it",
            "Keep building it with Node.js, for example through frontend-maven-plugin.");
      }
    }
    return null;
  }

  /** What is to be said of the libraries that a {@code package.json} lists. */
  static List<Diagnostic> check(Map<String, Object> manifest, String file) {
    List<Diagnostic> problems = new ArrayList<>();
    for (String list : List.of("dependencies", "devDependencies")) {
      for (String name : Json.asMap(manifest.get(list)).keySet()) {
        Diagnostic refusal = refusal(name);
        if (refusal != null) {
          problems.add(refusal.in(file));
        } else if (REWIRED.contains(name)) {
          problems.add(
              Diagnostic.warning(
                      "the changes that " + name + " makes to webpack are not applied",
                      "Give any aliases in jsconfig.json or in the POM's <aliases>.")
                  .in(file));
        }
      }
    }
    return problems;
  }
}
