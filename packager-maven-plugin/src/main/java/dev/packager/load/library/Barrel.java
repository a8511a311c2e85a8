package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.js.ExportList;
import dev.packager.js.ExportList.Forward;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.npm.Library;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A library's index, cut to the exports that the project uses. esbuild would shake out the others
 * too, but only after reading them all, and they are most of the files that an app reaches.
 */
public final class Barrel {
  private final LibraryFile index;
  private final Map<String, ExportList> lists = new HashMap<>();

  private Barrel(LibraryFile index) {
    this.index = index;
  }

  /** Whether the library says that a module which nobody uses need not run. */
  public static boolean mayCut(Library library) {
    return Boolean.FALSE.equals(library.manifest().get("sideEffects"));
  }

  /** The code with these exports alone; null unless it only forwards, and all can be traced. */
  static @Nullable String cut(LibraryFile index, Set<String> names) {
    return new Barrel(index).cut(names);
  }

  private @Nullable String cut(Set<String> names) {
    ExportList list = list(index.path());
    if (!list.onlyForwards() || list.forwards().isEmpty()) {
      return null;
    }
    Set<Forward> kept = new HashSet<>();
    for (Forward each : list.forwards()) {
      // The library's word on effects covers neither other libraries nor its style sheets.
      if (names.contains(each.exported())
          || !each.specifier().startsWith(".")
          || LibraryFile.isResource(each.specifier())) {
        kept.add(each);
      }
    }
    List<Forward> stars = list.forwards().stream().filter(Barrel::isStar).toList();
    for (String name : names) {
      Forward star = list.names().contains(name) ? null : giving(name, stars);
      if (star != null) {
        kept.add(star);
      } else if (!list.names().contains(name)) {
        return null;
      }
    }
    StringBuilder code = new StringBuilder("export {};\n");
    for (Forward each : list.forwards()) {
      if (kept.remove(each)) {
        code.append("export ")
            .append(clause(each))
            .append(" from ")
            .append(Json.quote(each.specifier()))
            .append(";\n");
      }
    }
    return code.toString();
  }

  private static boolean isStar(Forward forward) {
    return forward.exported().equals(ExportList.ALL);
  }

  private static String clause(Forward forward) {
    return !forward.imported().equals(ExportList.ALL)
        ? "{ " + forward.imported() + " as " + forward.exported() + " }"
        : isStar(forward) ? "*" : "* as " + forward.exported();
  }

  /** The {@code export *} that gives the name. A module is usually called after its export. */
  private @Nullable Forward giving(String name, List<Forward> stars) {
    for (boolean isNamed : List.of(true, false)) {
      for (Forward star : stars) {
        boolean fits =
            star.specifier().contains("/" + name + ".")
                || (star.specifier() + "/").contains("/" + name + "/");
        if (fits == isNamed
            && !name.equals("default")
            && gives(index.path(), star, name, new HashSet<>())) {
          return star;
        }
      }
    }
    return null;
  }

  private boolean gives(String from, Forward star, String name, Set<String> seen) {
    String stem =
        star.specifier().startsWith(".")
            ? PackagePaths.resolve(PackagePaths.folder(from), star.specifier())
            : null;
    for (String path :
        stem == null
            ? List.<String>of()
            : List.of(stem, stem + ".js", stem + ".mjs", stem + "/index.js")) {
      if (lists.containsKey(path) || index.library().isFile(path)) {
        return seen.add(path)
            && (list(path).names().contains(name)
                || list(path).forwards().stream()
                    .anyMatch(next -> isStar(next) && gives(path, next, name, seen)));
      }
    }
    return false;
  }

  private ExportList list(String path) {
    return lists.computeIfAbsent(
        path,
        same ->
            ExportList.of(
                path.endsWith("js") ? new String(index.library().read(path), UTF_8) : ""));
  }
}
