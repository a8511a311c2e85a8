package dev.packager.testrun;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import java.net.URI;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the tests run against.
 *
 * @param pkg the package, with its tests, sources and maps
 * @param shownPath leads from a path in the package's source to the path that messages show
 * @param publicFiles the files beside the page, by path
 * @param download fetches a remote script, or throws a PackagerException that says why not
 * @param vitest null for Mocha's tests
 */
public record TestSubject(
    BrowserPackage pkg,
    UnaryOperator<String> shownPath,
    Map<String, Content> publicFiles,
    Function<URI, byte[]> download,
    @Nullable Vitest vitest) {
  /**
   * How tests in Vitest's or Jest's manner run.
   *
   * @param keys each file's module, by its path as messages name it
   * @param settings as {@code vitest/plan.ts} has them
   */
  public record Vitest(Map<String, String> keys, Map<String, Object> settings) {}
}
