package dev.packager.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.store.FileNames;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a project keeps its files.
 *
 * @param base the folder of the POM
 * @param app the folder of an app, and of any {@code package.json}
 * @param outputs folders that the build writes, which are never sources
 * @param encoding of text files that do not mark their own
 * @param entries the POM's, as they are written
 */
public record Layout(
    Path base,
    Path app,
    Path sources,
    Path tests,
    Path publicFiles,
    List<Path> outputs,
    Charset encoding,
    List<Named> entries) {
  /**
   * One {@code <entry>}. Its name is null if it has none, and its path is from the app's folder.
   */
  public record Named(@Nullable String name, String path) {}

  public static Layout standard(Path base) {
    return new Layout(
        base,
        base,
        base.resolve("src/main/web"),
        base.resolve("src/test/web"),
        base.resolve("src/main/public"),
        List.of(base.resolve("target")),
        UTF_8,
        List.of());
  }

  /** Maven's {@code target}, which is the first of the outputs. */
  public Path buildDirectory() {
    return outputs.get(0);
  }

  /**
   * Whether there are entries; or an app with a {@code package.json}, and no sources of the
   * standard layout.
   */
  public boolean hasApp() {
    return !entries.isEmpty()
        || (sources.equals(base.resolve("src/main/web"))
            && !Files.exists(sources)
            && Files.exists(app.resolve("package.json")));
  }

  /** Whether the app is in Vite's or Create React App's layout, which our own builder takes. */
  public boolean hasPage() {
    return hasApp()
        && (!entries.isEmpty()
            || Files.exists(app.resolve("index.html"))
            || Files.exists(app.resolve("public/index.html"))
            || ConfigFiles.vite(app) != null);
  }

  /** The outermost folder of the Maven project that this module is in. */
  Path reactor() {
    Path top = base;
    for (Path up = top.getParent();
        up != null && Files.exists(up.resolve("pom.xml"));
        up = up.getParent()) {
      top = up;
    }
    return top;
  }

  String origin(Path file) {
    return FileNames.relative(base, file);
  }
}
