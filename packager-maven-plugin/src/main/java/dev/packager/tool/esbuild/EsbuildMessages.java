package dev.packager.tool.esbuild;

import dev.packager.model.Diagnostic;
import dev.packager.model.Position;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;

/** Puts esbuild's messages in the user's terms, at their place in the original file. */
public final class EsbuildMessages {
  private EsbuildMessages() {}

  /** Takes the mappings from what esbuild read to the file, or none if it read the file itself. */
  public static Diagnostic diagnostic(
      Esbuild.Message message, boolean isError, SourceFile file, String mappings) {
    String text = message.text();
    String remedy = message.note();
    if (text.startsWith("Top-level await")) {
      text = "this file cannot await at its top level";
      remedy = "Move the code into an async function, and call it.";
    } else if (text.startsWith("The JSX syntax extension")) {
      text = "JSX needs a .jsx or .tsx file";
      remedy = "Rename the file.";
    } else if (message.id().equals("empty-import-meta")) {
      text = "this part of import.meta is empty in a package";
      remedy =
          "Only import.meta.env, import.meta.url and import.meta.glob are supported, and only in the project's own files.";
    }
    Diagnostic diagnostic =
        isError ? Diagnostic.error(text, remedy) : Diagnostic.warning(text, remedy);
    Position position = message.position();
    if (position != null && !mappings.isEmpty()) {
      position = SourceMap.parse(mappings).original(position);
    }
    return position == null
        ? diagnostic.in(file.origin())
        : diagnostic.at(file.origin(), file.text(), position.line() + 1, position.column() + 1);
  }
}
