package dev.packager.unpack;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.SafeText;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The npm libraries that a package's source needs, as Maven dependencies. */
final class UnpackedLibraries {
  private static final String VERSION = "\\w[\\w.+-]*";
  private static final Pattern COORDINATES =
      Pattern.compile(
          "(org\\.webjars\\.npm|org\\.mvnpm(?:\\.at\\.([\\w.-]+))?):(\\w[\\w.-]*):("
              + VERSION
              + ")");
  private static final Pattern NPM_NAME =
      Pattern.compile("(?:@([\\w.-]+)/)?(\\w[\\w.-]*)@(" + VERSION + ")");

  record Library(String groupId, String artifactId, String version, boolean testOnly) {}

  private UnpackedLibraries() {}

  static Collection<Library> of(BrowserPackage pkg, Log log) {
    Map<String, Library> libraries = new LinkedHashMap<>();
    Set<String> names = new HashSet<>();
    for (String key : List.of("libraries", "testLibraries")) {
      for (Object value : Json.asList(pkg.packager().get(key))) {
        Matcher parts = COORDINATES.matcher(Json.asString(value, ""));
        if (parts.matches()) {
          names.add(loosely(parts.group(2), parts.group(3)));
          libraries.putIfAbsent(
              parts.group(1) + ":" + parts.group(3),
              new Library(
                  parts.group(1), parts.group(3), parts.group(4), !key.equals("libraries")));
        } else {
          log.warn(
              "Left out " + SafeText.printable(Json.text(value)) + ": it is not an npm library");
        }
      }
    }
    // A library that came from its author's node_modules is known only by its licence.
    for (String used : Json.asMap(pkg.packager().get("licenses")).keySet()) {
      Matcher parts = NPM_NAME.matcher(used);
      if (parts.matches()
          && !UnpackedLock.ids(pkg).contains(used)
          && names.add(loosely(parts.group(1), parts.group(2)))) {
        String group = parts.group(1) == null ? "org.mvnpm" : "org.mvnpm.at." + parts.group(1);
        log.warn(used + " came from a node_modules folder; the POM asks " + group + " for it");
        libraries.putIfAbsent(
            group + ":" + parts.group(2),
            new Library(group, parts.group(2), parts.group(3), false));
      }
    }
    return libraries.values();
  }

  /** WebJars and mvnpm spell a scope and the punctuation of a name differently. */
  private static String loosely(@Nullable String scope, String name) {
    return (Objects.toString(scope, "") + name)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^a-z0-9]", "");
  }
}
