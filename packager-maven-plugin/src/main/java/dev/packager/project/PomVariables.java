package dev.packager.project;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.packager.model.Content;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Our builder shows the page all of the POM's variables. Vite and Create React App show only public
 * ones.
 */
public final class PomVariables {
  private PomVariables() {}

  /** Those that the sources read, and that the app's own tool would keep from them. */
  public static List<String> onlyOurs(
      Layout layout, PackageScripts scripts, Collection<String> names) {
    Path vite = ConfigFiles.vite(layout.app());
    String config = vite == null ? "" : text(vite);
    List<String> hidden =
        names.stream()
            .filter(
                name ->
                    !name.matches("(VITE|REACT_APP)_.*|NODE_ENV|PUBLIC_URL")
                        && !config.contains(name))
            .toList();
    if (hidden.isEmpty()
        || config.contains("envPrefix")
        || !(vite != null || scripts.lists("vite") || scripts.lists("react-scripts"))) {
      return List.of();
    }
    List<String> sources =
        ProjectFiles.matching(
                layout,
                List.of(layout.app().resolve("src")),
                Pattern.compile("\\.([cm]?[jt]sx?|vue|svelte)$"))
            .values()
            .stream()
            .map(PomVariables::text)
            .toList();
    return hidden.stream()
        .filter(
            name ->
                sources.stream()
                    .anyMatch(
                        Pattern.compile("\\benv\\." + Pattern.quote(name) + "\\b").asPredicate()))
        .sorted()
        .toList();
  }

  private static String text(Path file) {
    return new String(Content.of(file).bytes(), ISO_8859_1);
  }
}
