package dev.packager.library;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.Shown;
import dev.packager.model.TextDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a project's lock file, of whichever kind, and holds its {@code package.json} against it.
 */
final class LockReader {
  final NpmProject project;
  final PackageJson manifest;
  final String shown;
  final String text;
  private final PackageManager manager;
  private final List<Diagnostic> disagreements = new ArrayList<>();

  LockReader(NpmProject project) {
    this.project = project;
    manifest = project.manifest();
    manager = project.manager();
    shown = project.shown(project.lockFile());
    if (manager == PackageManager.BUN) {
      throw new PackagerException(
          Diagnostic.error(
                  "Packager does not read Bun's lock",
                  "Run bun install before Maven, or delete this file and run mvn packager:add.")
              .in(shown));
    }
    text = TextDecoder.read(project.lockFile(), shown);
    Matcher conflict = Pattern.compile("(?m)^<<<<<<< ").matcher(text);
    if (conflict.find()) {
      throw new PackagerException(
          Diagnostic.error(
                  "it has merge conflict markers",
                  "Finish the merge, or run " + manager.install + ".")
              .at(shown, text, conflict.start()));
    }
  }

  Lock read() {
    return switch (manager) {
      case PNPM -> new PnpmLock(this).read();
      case YARN -> new YarnLock(this).read();
      default -> NpmLock.read(this);
    };
  }

  /** What to do about a lock that cannot be read. */
  String remedy() {
    return "Restore the file from version control, or delete it and run "
        + manager.updateLock()
        + ".";
  }

  PackagerException unknownVersion(String version, String known) {
    return new PackagerException(
        Diagnostic.error(
                (version.isEmpty()
                        ? "it names no version of its format"
                        : "its format is version " + Shown.printable(version))
                    + ", and Packager reads "
                    + known,
                "Run "
                    + manager.install
                    + " before Maven, so that node_modules has the libraries; or write the lock anew in such a version.")
            .in(shown));
  }

  /**
   * Puts a lock together.
   *
   * @param direct the id of each library that the project can import
   * @param agrees whether the lock's choice for a name answers the spec in {@code package.json}
   */
  Lock lock(
      Map<String, Lock.Entry> entries,
      Map<String, String> direct,
      Map<String, String> hoisted,
      BiPredicate<String, String> agrees) {
    manifest
        .specs()
        .forEach(
            (name, spec) -> {
              Lock.Entry entry = entries.get(direct.getOrDefault(name, ""));
              if (entry == null ? !manifest.isOptional(name) : !agrees.test(name, spec)) {
                String has =
                    entry == null
                        ? "does not have it"
                        : "was written for something else (" + entry.version() + ")";
                disagreements.add(
                    manifest.at(
                        name,
                        Diagnostic.error(
                            "this asks for "
                                + name
                                + " "
                                + Shown.redact(spec)
                                + ", but "
                                + shown
                                + " "
                                + has,
                            "Run " + manager.updateLock() + ", and commit " + shown + ".")));
              }
            });
    return new Lock(entries, direct, hoisted, disagreements);
  }
}
