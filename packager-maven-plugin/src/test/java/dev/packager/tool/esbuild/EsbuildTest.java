package dev.packager.tool.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.CompiledModule;
import dev.packager.model.Task;
import dev.packager.testing.Folders;
import dev.packager.testing.TestArtifacts;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EsbuildTest {
  private final Esbuild esbuild = TestArtifacts.esbuild();

  @AfterEach
  void stop() {
    esbuild.close();
  }

  private CompletableFuture<String> transform(String code) {
    return esbuild
        .transform(code.getBytes(UTF_8), List.of("--loader=ts"))
        .thenApply(Esbuild.Transformed::code);
  }

  /** Bundles files whose code is asked for by their number. */
  private String bundle(int files, IntFunction<String> code) {
    Esbuild.Inputs inputs =
        new Esbuild.Inputs() {
          @Override
          public Esbuild.Resolved resolve(String from, String path, CompiledModule.Use use) {
            return Esbuild.Resolved.virtual(path, false);
          }

          @Override
          public Esbuild.Loaded load(String path) {
            String text =
                path.equals("main")
                    ? IntStream.range(0, files)
                        .mapToObj(i -> "import '" + i + "';")
                        .collect(Collectors.joining())
                    : code.apply(Integer.parseInt(path));
            return new Esbuild.Loaded(text.getBytes(UTF_8), "js", null);
          }
        };
    Esbuild.Bundled bundled =
        esbuild.bundle(
            new Esbuild.Job(
                null, List.of("main"), List.of("--bundle", "--outdir=."), inputs, null));
    assertThat(bundled.errors()).isEmpty();
    return new String(bundled.files().get("main.js"), UTF_8);
  }

  @Test
  void moreBundlesThanMayBeInFlightRunAtOnceAndTheirHooksUseEsbuild() {
    List<Task<String>> bundles =
        IntStream.range(0, 30)
            .mapToObj(
                n ->
                    Task.start(
                        "bundle",
                        () ->
                            bundle(
                                10,
                                i ->
                                    i == 0
                                        ? bundle(1, inner -> "nested(" + n + ")")
                                        : transform("of(" + n + " as number, " + i + ")").join())))
            .toList();
    for (int n = 0; n < bundles.size(); n++) {
      assertThat(bundles.get(n).join()).contains("nested(" + n + ")", "of(" + n + ", 9)");
    }
  }

  @Test
  void whatFollowsATransformMayWaitForAnotherThatIsLargerThanThePipe() {
    String large = "use('" + "x".repeat(200_000) + "');";
    List<CompletableFuture<String>> results =
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    transform(large)
                        .thenApply(
                            code -> transform(code).join() + bundle(1, one -> "n(" + i + ")")))
            .toList();
    for (int i = 0; i < results.size(); i++) {
      assertThat(results.get(i).join()).contains("n(" + i + ")").hasSizeGreaterThan(200_000);
    }
  }

  @Test
  void aHookThatThrowsEndsOnlyItsOwnBundle() {
    Task<String> other = Task.start("other", () -> bundle(200, i -> "kept(" + i + ")"));
    assertThatThrownBy(
            () ->
                bundle(
                    200,
                    i -> {
                      throw new IllegalArgumentException("from the hook");
                    }))
        .hasMessage("from the hook");
    assertThat(other.join()).contains("kept(199)");
    assertThat(transform("after(1 as 1)").join()).isEqualTo("after(1);\n");
  }

  @Test
  void theMemoryCeilingHeedsAContainersLimit(@TempDir Path root) {
    long usual = GoRuntime.memoryCeiling(root);
    Folders.write(root, "sys/fs/cgroup/memory.max", "max\n");
    Folders.write(root, "sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    assertThat(GoRuntime.memoryCeiling(root)).isEqualTo(usual).isEqualTo(1L << 30);
    Folders.write(root, "sys/fs/cgroup/memory/memory.limit_in_bytes", "800000000\n");
    assertThat(GoRuntime.memoryCeiling(root)).isEqualTo(200_000_000);
    Folders.write(root, "sys/fs/cgroup/memory.max", "400000000\n");
    assertThat(GoRuntime.memoryCeiling(root)).isEqualTo(100_000_000);
  }
}
