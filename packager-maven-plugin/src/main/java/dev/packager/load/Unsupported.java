package dev.packager.load;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.model.TsConfig;
import dev.packager.npm.MissingLibrary;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What we can recognize and cannot compile, each with the way out. */
public final class Unsupported {
  private static final Pattern NEEDS_TOOL =
      Pattern.compile(
          "(?s)/\\*.*?\\*/|(@tailwind\\s|@apply\\s+(?!--))|(@custom-(?:media|selector)\\s|@import-(?:normalize|sanitize))");

  private static final Pattern VUE_DIRECTIVE =
      Pattern.compile("\\s(v(?:-[a-z]|[A-Z])[\\w:-]*)=[{\"]");

  private Unsupported() {}

  /** Why a file of this type cannot be imported. */
  public static String remedy(String path) {
    return switch (PackagePaths.extension(path)) {
      case "less" ->
          "Packager has no Less compiler. Commit the CSS that lessc makes, and import that.";
      default ->
          "The file is there, but its type cannot be imported. Add ?raw for its text, or ?url for its URL.";
    };
  }

  /** The fault of a file whose CSS, once compiled, still needs Tailwind or PostCSS; else null. */
  static @Nullable Diagnostic inStyle(SourceFile file, String css) {
    for (Matcher found = NEEDS_TOOL.matcher(css); found.find(); ) {
      if (found.group(1) != null || found.group(2) != null) {
        Diagnostic problem =
            found.group(1) != null
                ? Diagnostic.error(
                    "this needs Tailwind CSS, which the project lacks",
                    "Add it: mvn packager:add -Dpackager.dev -Dpackager.library=tailwindcss (or tailwindcss@3).")
                : Diagnostic.error(
                        "browsers do not support this CSS rule, and Packager runs no PostCSS plugin",
                        "Replace it with the plain CSS that it stands for.")
                    .unsupported();
        int at = css.equals(file.text()) ? found.start() : file.text().indexOf(found.group());
        return at < 0 ? problem.in(file.origin()) : problem.at(file.origin(), file.text(), at);
      }
    }
    return null;
  }

  /** The fault of a file with JSX that only another compiler can make work, or null. */
  public static @Nullable Diagnostic inJsx(SourceFile file, TsConfig tsconfig) {
    if ("vue".equals(tsconfig.options().get("jsxImportSource"))) {
      Matcher directive = VUE_DIRECTIVE.matcher(file.text());
      int end =
          file.path().endsWith(".vue") ? file.text().indexOf("</script>") : file.text().length();
      int start = file.path().endsWith(".vue") ? file.text().indexOf("<script") : 0;
      if (start >= 0 && end > start && directive.region(start, end).find()) {
        return Diagnostic.error(
                "a directive in JSX needs Vue's Babel plugin, which Packager does not run",
                "Write it with props and events, or in a template.")
            .unsupported()
            .at(file.origin(), file.text(), directive.start(1));
      }
    }
    return "solid-js".equals(tsconfig.options().get("jsxImportSource"))
        ? Diagnostic.error(
                "this is JSX for Solid, which needs its own compiler, and Packager does not have it",
                Diagnostic.USE_NODE)
            .unsupported()
            .in(file.origin())
        : null;
  }

  /** Whether an import that leads nowhere may mean something to a plugin, a loader or Node.js. */
  public static boolean isForATool(String specifier) {
    return specifier.matches("(?s)(virtual:|~|\\$|astro:|uno\\.css).*|.*[?!].*")
        || MissingLibrary.isOfNode(specifier);
  }
}
