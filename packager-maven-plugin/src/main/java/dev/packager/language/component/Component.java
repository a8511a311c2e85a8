package dev.packager.language.component;

import static java.util.Objects.requireNonNull;

import dev.packager.language.Language;
import dev.packager.language.ProjectView;
import dev.packager.language.Translation;
import dev.packager.language.host.FileFinder;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.Releases;
import dev.packager.model.SourceFile;

/** A language in which one file has a script and style sheets. */
public interface Component extends Language {
  /** The CSS of a style block. The script imports it by the name that {@link StylePart} reads. */
  Translation style(SourceFile file, int index, Siblings files);

  /** The main file of the compiler that comes with the project's own copy of a framework. */
  static String compiler(
      String framework, int oldest, String specifier, SourceFile file, ProjectView project) {
    String version = project.version(framework);
    String folder = version == null ? null : project.library(framework, project.app());
    if (folder == null) {
      throw new PackagerException(
          Diagnostic.error(
                  "this needs the library " + framework + ", which the project lacks",
                  "To compile and run it, " + project.howToAdd(framework))
              .in(file.origin()));
    }
    if (Releases.compare(requireNonNull(version), oldest + "") < 0) {
      throw new PackagerException(
          Diagnostic.error(
                  "Packager cannot run the compiler of " + framework + " " + version,
                  "Upgrade it to version " + oldest + " or later.")
              .unsupported()
              .in(file.origin()));
    }
    String main = new FileFinder(project, FileFinder.Kind.SCRIPT).find(folder, specifier);
    if (main == null) {
      throw new PackagerException(
          Diagnostic.error(
                  "this needs " + specifier + ", which the project's " + framework + " lacks",
                  "Take "
                      + framework
                      + " from npm: mvn packager:add -Dpackager.library="
                      + framework)
              .in(file.origin()));
    }
    return main;
  }
}
