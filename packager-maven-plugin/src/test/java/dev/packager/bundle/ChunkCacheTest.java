package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.Task;
import dev.packager.testing.TestArtifacts;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildBinary;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChunkCacheTest {
  private static final String CODE = "export const a = 1";
  private static final String FLAG = "--format=cjs";

  @TempDir Path folder;

  /** One build of one chunk. An esbuild that does not exist shows what comes from the cache. */
  private Esbuild.Transformed build(
      boolean hasEsbuild, String version, String code, String source, String flag) {
    Path custom = hasEsbuild ? null : folder.resolve("missing");
    try (Esbuild esbuild =
        new Esbuild(new EsbuildBinary(new TestArtifacts(), null, TestArtifacts.CACHE, custom))) {
      ChunkCache cache = new ChunkCache(esbuild, folder.resolve("chunks.cache"), version);
      String map =
          "{'version': 3, 'sources': ['%s'], 'mappings': 'aAAA'}"
              .replace('\'', '"')
              .formatted(source);
      Esbuild.Transformed result =
          Task.await(
              cache.transform(code, map.getBytes(UTF_8), List.of(flag, "--sourcemap=external")));
      cache.save();
      return result;
    }
  }

  @Test
  void onlyTheSameChunkWithTheSameMapAndFlagsIsTakenFromTheLastBuild() {
    Esbuild.Transformed first = build(true, "1", CODE, "a.ts", FLAG);
    assertThat(first.map()).contains("a.ts");
    assertThat(build(false, "1", CODE, "a.ts", FLAG)).isEqualTo(first);
    List<Runnable> others =
        List.of(
            () -> build(false, "2", CODE, "a.ts", FLAG),
            () -> build(false, "1", CODE + "0", "a.ts", FLAG),
            () -> build(false, "1", CODE, "b.ts", FLAG),
            () -> build(false, "1", CODE, "a.ts", "--format=iife"));
    others.forEach(
        other -> assertThatThrownBy(other::run).hasMessageContaining("cannot run esbuild"));
  }

  @Test
  void aChunkThatFailedFailsAgainAndOneThatIsGoneIsDropped() {
    build(true, "1", CODE, "a.ts", FLAG);
    for (int again = 0; again < 2; again++) {
      assertThat(build(true, "1", "export {}; with (a);", "a.ts", FLAG).errors()).isNotEmpty();
    }
    assertThatThrownBy(() -> build(false, "1", CODE, "a.ts", FLAG))
        .hasMessageContaining("cannot run esbuild");
  }
}
