package dev.packager.testrun;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where tests run: a browser, or the embedded engine. */
interface TestHost extends AutoCloseable {
  /** Completes "Running tests in ...". */
  String name();

  boolean hasDom();

  /** Takes the page that runs these modules, for a host that shows pages. */
  void start(BrowserPackage pkg, List<TestModule> modules, Content page)
      throws IOException, InterruptedException;

  /**
   * The next event as JSON (see protocol.ts), or null if the deadline, a {@code System.nanoTime},
   * comes first.
   *
   * @throws IOException if the tests cannot go on; its message says why
   */
  @Nullable String next(long deadline) throws IOException, InterruptedException;

  /** Stops tests that are stuck, and gives the stack of what they were running, or empty. */
  String interrupt() throws IOException, InterruptedException;

  @Override
  void close();
}
