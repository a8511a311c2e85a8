package dev.packager.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;

/**
 * Where a project keeps its files.
 *
 * @param base the folder of the POM
 * @param outputs folders that the build writes, which are never sources
 * @param encoding of text files that do not mark their own
 */
public record Layout(
    Path base, Path sources, Path tests, Path publicFiles, List<Path> outputs, Charset encoding) {
  public static Layout standard(Path base) {
    return new Layout(
        base,
        base.resolve("src/main/web"),
        base.resolve("src/test/web"),
        base.resolve("src/main/public"),
        List.of(base.resolve("target")),
        UTF_8);
  }
}
