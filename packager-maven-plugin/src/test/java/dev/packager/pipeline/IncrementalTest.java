package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.PackagerException;
import dev.packager.store.AtomicFiles;
import dev.packager.store.Sha256;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class IncrementalTest {
  private static final List<String> PATHS =
      List.of(
          "a.ts", "a.css", "b.js", "b/index.ts", "c.json", "d.styl", "e.styl", "f.svg", "notes.md");

  /** Every edit keeps the file's size and time, as one within a tick of the clock does. */
  @Property(tries = 6, seed = "20261218", shrinking = ShrinkingMode.OFF)
  void anIncrementalBuildEqualsACleanOne(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Path folder = Files.createTempDirectory("incremental");
    try {
      Project project = new Project(folder.resolve("kept"));
      Path sources = project.base.resolve("src/main/web");
      project.sources(
          "main.js",
          "for (const f of [() => require('./a'), () => require('./b'), () => require('./d')]) try { f() } catch (e) {}");
      for (int step = 0; step < 8; step++) {
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
          change(project, sources, random);
        }
        Project clean =
            new Project(
                Folders.copy(project.base.resolve("src"), folder.resolve("clean" + step + "/src"))
                    .getParent());
        clean.optimize = project.optimize;
        clean.includeSource = project.includeSource;
        clean.importLiterals = project.importLiterals;
        clean.title = project.title;
        clean.ref = project.ref;
        assertThat(outcome(project)).as("step " + step).isEqualTo(outcome(clean));
      }
    } finally {
      AtomicFiles.deleteTree(folder);
    }
  }

  private static void change(Project project, Path sources, Random random) throws IOException {
    String path = PATHS.get(random.nextInt(PATHS.size()));
    Path file = sources.resolve(path);
    switch (random.nextInt(14)) {
      case 0 -> project.optimize ^= true;
      case 1 -> project.includeSource ^= true;
      case 2 -> project.importLiterals ^= true;
      case 3 -> project.title = "Title " + random.nextInt(9);
      case 4 -> project.ref = random.nextBoolean() ? "main" : "v" + random.nextInt(2);
      case 5 -> Files.deleteIfExists(file);
      case 6 -> {
        if (Files.exists(file)) {
          Files.move(
              file,
              file.resolveSibling("moved-" + file.getFileName()),
              StandardCopyOption.REPLACE_EXISTING);
        }
      }
      case 7 ->
          keepingTime(
              project.base.resolve("src/main/public/p" + random.nextInt(2)),
              "" + random.nextInt(9));
      default -> keepingTime(file, text(path, random.nextInt(9)));
    }
  }

  private static String text(String path, int n) {
    return switch (path) {
      case "a.ts" ->
          n == 0
              ? "import './a.css';export const a = 0;"
              : "export const a = '" + n + "x'^" + n + ";           ";
      case "a.css" -> "a { order: " + n + "; background: url(f.svg) }";
      case "d.styl" -> "@import 'e'\nb\n  order: size + " + n;
      case "e.styl" -> "size = " + n;
      case "b.js" -> "module.exports = " + n;
      default -> "" + n;
    };
  }

  private static void keepingTime(Path file, String text) throws IOException {
    Folders.write(file, text.getBytes(UTF_8));
    Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000));
  }

  private static Object outcome(Project project) {
    try {
      project.build();
      return List.of(Folders.hashes(project.site()), Sha256.of(Folders.read(project.singleFile())));
    } catch (PackagerException e) {
      return e.getMessage();
    }
  }
}
