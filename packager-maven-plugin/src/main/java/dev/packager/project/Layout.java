package dev.packager.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.store.FileNames;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Where a project keeps its files.
 *
 * @param base the folder of the POM
 * @param app the folder of an app, and of any {@code package.json}
 * @param outputs folders that the build writes, which are never sources
 * @param encoding of text files that do not mark their own
 */
public record Layout(
    Path base,
    Path app,
    Path sources,
    Path tests,
    Path publicFiles,
    List<Path> outputs,
    Charset encoding) {
  public static Layout standard(Path base) {
    return new Layout(
        base,
        base,
        base.resolve("src/main/web"),
        base.resolve("src/test/web"),
        base.resolve("src/main/public"),
        List.of(base.resolve("target")),
        UTF_8);
  }

  /** Maven's {@code target}, which is the first of the outputs. */
  public Path buildDirectory() {
    return outputs.get(0);
  }

  /** Whether there is an app with a {@code package.json}, and no sources of the standard layout. */
  public boolean hasApp() {
    return sources.equals(base.resolve("src/main/web"))
        && !Files.exists(sources)
        && Files.exists(app.resolve("package.json"));
  }

  /** Whether the app is in Vite's or Create React App's layout, which our own builder takes. */
  public boolean hasPage() {
    return hasApp()
        && (Files.exists(app.resolve("index.html"))
            || Files.exists(app.resolve("public/index.html"))
            || ConfigFiles.vite(app) != null);
  }

  String origin(Path file) {
    return FileNames.relative(base, file);
  }
}
