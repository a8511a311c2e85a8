package dev.packager.load.convention;

import dev.packager.js.ScriptEditor;
import dev.packager.model.PackagePaths;
import dev.packager.model.Rule;
import dev.packager.model.SourceFile;

/** A script that is being edited, and the project around it. */
final class Script extends ScriptEditor {
  final ConventionContext around;

  Script(SourceFile file, String code, boolean jsx, ConventionContext around) {
    super(file, code, jsx);
    this.around = around;
  }

  boolean has(Rule rule) {
    return around.conventions().has(rule);
  }

  String folder() {
    return PackagePaths.folder(file.origin());
  }

  /** The specifier that leads from this file to another. */
  String specifierOf(String origin) {
    String relative = PackagePaths.relative(folder(), origin);
    return relative.startsWith("../") ? relative : "./" + relative;
  }
}
