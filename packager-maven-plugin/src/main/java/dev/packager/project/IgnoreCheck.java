package dev.packager.project;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.SourceFile;
import dev.packager.model.Units;
import dev.packager.tool.Git;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Tells when a {@code .gitignore} has had no effect. */
public final class IgnoreCheck {
  private IgnoreCheck() {}

  /**
   * Names the sources that are published only for want of a repository. They cannot be left out: in
   * an exported archive, they are files that were committed in spite of the rules.
   */
  public static void warnIfUnapplied(Path base, Path scratch, List<SourceFile> sources, Log log) {
    Set<String> ignored = Git.ignoredOutsideWorkTree(base, scratch);
    if (ignored.isEmpty()) {
      return;
    }
    List<String> found =
        sources.stream().map(SourceFile::origin).filter(path -> Git.covers(ignored, path)).toList();
    if (!found.isEmpty()) {
      log.report(
          Diagnostic.warning(
              "the package holds "
                  + Units.some(found, 1)
                  + ", because .gitignore applies only in a git repository",
              "Run git init, or move what is private out of the sources."));
    }
  }
}
