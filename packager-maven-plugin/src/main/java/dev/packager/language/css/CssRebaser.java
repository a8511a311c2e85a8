package dev.packager.language.css;

import dev.packager.language.ProjectView;
import dev.packager.language.host.FileFinder;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Moves CSS from one file into another, so that its URLs keep their meaning. */
public record CssRebaser(ProjectView project) {
  /** The CSS of a file, with each relative URL that leads to a file made absolute. */
  public String anchored(String css, String path) {
    return anchored(css, offset -> path);
  }

  /** The same for CSS that comes from several files, given by the offset of each URL. */
  public String anchored(String css, IntFunction<String> source) {
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (StyleReferences.Reference reference : StyleReferences.in(css)) {
      String path = reference.path();
      String from = path.isEmpty() || path.startsWith("/") ? "" : source.apply(reference.start());
      String file =
          from.isEmpty() || from.equals(project.location())
              ? null
              : project.file(ProjectView.follow(PackagePaths.folder(from), path));
      if (file != null) {
        String url = PackagePaths.toUrl(file);
        result
            .append(css, copied, reference.start())
            .append(
                reference.isImport()
                    ? "@import " + Json.quote(url) + reference.conditions() + ";"
                    : reference.before() + url + reference.after());
        copied = reference.end();
      }
    }
    return result.append(css, copied, css.length()).toString();
  }

  /** The CSS with each plain sheet that it imports put in its place, once. */
  public String inlined(String css, String path) {
    StringBuilder imports = new StringBuilder();
    String rest = inlined(css, path, new HashSet<>(Set.of(path)), imports);
    return imports + rest;
  }

  private String inlined(String css, String path, Set<String> seen, StringBuilder imports) {
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (StyleReferences.Reference rule : StyleReferences.in(css)) {
      if (rule.isImport()) {
        result.append(css, copied, rule.start());
        copied = rule.end();
        String found = imported(rule, path);
        SourceFile file = found == null ? null : project.read(found);
        if (found == null || file == null || !found.endsWith(".css")) {
          // It only counts above all other rules.
          imports.append(css.substring(rule.start(), rule.end()).replaceFirst(";?\\z", ";"));
        } else if (seen.add(found)) {
          result
              .append(rule.before())
              .append(inlined(anchored(file.text(), found), found, seen, imports))
              .append(rule.after());
        }
      }
    }
    return result.append(css, copied, css.length()).toString();
  }

  /** The sheets that the CSS imports, directly or not, by their paths. */
  Map<String, SourceFile> reached(String css, String path) {
    Map<String, SourceFile> found = new LinkedHashMap<>();
    reach(css, path, found);
    return found;
  }

  private void reach(String css, String path, Map<String, SourceFile> found) {
    for (StyleReferences.Reference rule : StyleReferences.in(css)) {
      String next = rule.isImport() ? imported(rule, path) : null;
      SourceFile file = next == null || found.containsKey(next) ? null : project.read(next);
      if (next != null && file != null) {
        found.put(next, file);
        reach(file.text(), next, found);
      }
    }
  }

  private @Nullable String imported(StyleReferences.Reference rule, String path) {
    return rule.path().isEmpty()
        ? null
        : new FileFinder(project, FileFinder.Kind.STYLE)
            .find(PackagePaths.folder(path), rule.path());
  }
}
