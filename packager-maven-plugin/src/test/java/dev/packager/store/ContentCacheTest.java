package dev.packager.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Content;
import dev.packager.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContentCacheTest {
  private static final ContentCache.Check ANY = (file, sha256) -> {};

  @TempDir Path folder;

  @Test
  void parallelWritersAndReadersSeeOnlyWholeEntries() {
    ContentCache cache = new ContentCache(folder.resolve("new/cache"));
    byte[] bytes = new byte[300_000];
    new Random(1).nextBytes(bytes);
    Callable<Boolean> build = () -> cache.holds(cache.put(Content.of(bytes), ANY));
    List<FutureTask<Boolean>> builds =
        Stream.generate(() -> new FutureTask<>(build)).limit(16).toList();
    builds.forEach(task -> new Thread(task).start());
    assertThat(builds).allSatisfy(task -> assertThat(task.get()).isTrue());
    assertThat(Folders.list(cache.folder())).containsExactly(Sha256.of(bytes));
  }

  @Test
  void clearsWhatAKilledBuildLeftButNotWhatARunningOneWrites() throws IOException {
    ContentCache cache = new ContentCache(folder);
    Path killed = AtomicFiles.stage(cache.path("x"), Content.of("half"));
    Files.setLastModifiedTime(killed, FileTime.from(Instant.now().minus(Duration.ofDays(2))));
    Path running = AtomicFiles.stage(cache.path("x"), Content.of("half"));
    cache.put(Content.of("whole"), ANY);
    assertThat(killed).doesNotExist();
    assertThat(running).exists();
  }
}
