package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.store.FileNames;
import dev.packager.store.OutputList;
import dev.packager.store.OutputSet;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;

/** A site's folder that {@code mvn clean} leaves, and in which people keep files of their own. */
final class SharedSiteFolder {
  private final Path folder;
  private final String shown;
  private final OutputSet outputs;
  private final OutputList before;
  private final OutputList now = new OutputList(new TreeMap<>(), new TreeSet<>());
  private final List<Diagnostic> problems = new ArrayList<>();

  /** Whether it is from a release that wrote no list, and took any file for its own. */
  private final boolean isUnlisted;

  /** Takes the folder's path in messages, and the package's in the site. */
  SharedSiteFolder(Destinations to, String shown, String packagePath, OutputSet outputs) {
    this.shown = shown;
    this.outputs = outputs;
    folder = to.siteDirectory();
    OutputList list = OutputList.read(folder, shown);
    before = list == null ? new OutputList(new TreeMap<>(), new TreeSet<>()) : list;
    isUnlisted =
        list == null && startsWith(FileNames.resolve(folder, packagePath), "{\"packager\":");
    // If it is among the resources, Maven has copied the last site.
    for (Path place : List.of(folder, to.forServer())) {
      before
          .files()
          .forEach((path, content) -> outputs.adopt(FileNames.resolve(place, path), content));
    }
  }

  private static boolean startsWith(Path file, String text) {
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(text.length()), text.getBytes(UTF_8));
    } catch (IOException missing) {
      return false;
    }
  }

  /** Is told of each file that has been staged, and whether it is a public file's copy. */
  void add(String path, Path staged, boolean isCopy) {
    Path file = FileNames.resolve(folder, path);
    String bytes = OutputSet.content(staged);
    String found = OutputSet.content(file);
    if (!isUnlisted && !outputs.owns(file) && !found.isEmpty()) {
      outputs.unstage(file);
      if (!found.equals(bytes)) {
        report(
            Diagnostic.error(
                "the build would overwrite this file, which Packager did not write",
                "Delete or rename it, or choose another <siteDirectory>."),
            path);
      }
      return;
    }
    if (!found.isEmpty()
        && !found.equals(bytes)
        && !found.equals(before.files().getOrDefault(path, found))) {
      report(
          Diagnostic.warning(
              "this built file had been edited, and is overwritten",
              "Make the change in its source."),
          path);
    }
    now.files().put(path, bytes);
    if (isCopy) {
      now.copies().add(path);
    }
  }

  /** Stages the list, and returns the warnings. It fails if a file of the user's is in the way. */
  List<Diagnostic> finish() {
    PackagerException.throwIfErrors(problems);
    for (String path : before.copies()) {
      Path file = FileNames.resolve(folder, path);
      // Its bytes cannot tell our copy from the public file itself, moved here.
      if (!now.files().containsKey(path) && Files.exists(file) && !outputs.isUntouched(file)) {
        outputs.disown(file);
        report(
            Diagnostic.warning(
                "this is no longer a public file, and stays since you may have moved it here",
                "If you have not, delete it."),
            path);
      }
    }
    outputs.stage(folder.resolve(OutputList.NAME), now.content());
    return problems;
  }

  private void report(Diagnostic problem, String path) {
    problems.add(problem.in(shown + "/" + path));
  }
}
