package dev.packager.compile;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.model.TsConfig;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What we can recognize and cannot compile, each with the way out. */
final class Unsupported {
  private static final Pattern NEEDS_TOOL =
      Pattern.compile(
          "(?s)/\\*.*?\\*/|(@import\\s+[\"']tailwindcss|@tailwind\\s|@apply\\s+(?!--))|(@custom-(?:media|selector)\\s)");

  private Unsupported() {}

  /** Why a file of this type cannot be imported. */
  static String remedy(String path) {
    return switch (PackagePaths.extension(path)) {
      case "less" ->
          "Packager has no Less compiler. Commit the CSS that lessc makes, and import that.";
      case "scss", "sass" ->
          "Packager has no Sass compiler. Commit the CSS that sass makes, and import that.";
      case "vue" ->
          "Packager has no compiler for Vue's single-file components. Keep building this app with Vite.";
      case "svelte" -> "Packager has no Svelte compiler. Keep building this app with Vite.";
      default ->
          "The file is there, but its type cannot be imported. Add ?raw for its text, or ?url for its URL.";
    };
  }

  /** The fault of a style sheet that needs Tailwind or PostCSS, or null. */
  static @Nullable Diagnostic inStyle(SourceFile file) {
    String css = file.text();
    for (Matcher found = NEEDS_TOOL.matcher(css); found.find(); ) {
      if (found.group(2) != null) {
        return Diagnostic.error(
                "browsers lack this rule, and Packager runs no PostCSS plugin",
                "Write the query or the selector out where it is used.")
            .at(file.origin(), css, found.start());
      }
      if (found.group(1) != null) {
        return Diagnostic.error(
                "this needs Tailwind CSS, which Packager does not run",
                "Commit the CSS that Tailwind's command line makes, and import that.")
            .at(file.origin(), css, found.start());
      }
    }
    return null;
  }

  /** The fault of a file with JSX that only another compiler can make work, or null. */
  static @Nullable Diagnostic inJsx(SourceFile file, TsConfig tsconfig) {
    return "solid-js".equals(tsconfig.options().get("jsxImportSource"))
        ? Diagnostic.error(
                "this is JSX for Solid, which needs its own compiler, and Packager does not have it",
                "Keep building it with Node.js, for example through frontend-maven-plugin.")
            .in(file.origin())
        : null;
  }
}
