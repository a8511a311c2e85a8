package dev.packager.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import org.junit.jupiter.api.Test;

/** The failures are those that Java gives on Windows. */
class LockedFileRetryTest {
  private final Deque<IOException> failures = new ArrayDeque<>();

  private void rename(Duration patience) throws IOException {
    LockedFileRetry.retrying(
        () -> {
          if (!failures.isEmpty()) {
            throw failures.remove();
          }
        },
        patience);
  }

  @Test
  void aHeldFileIsTriedAgainUntilItIsFree() throws IOException {
    failures.add(new AccessDeniedException("a"));
    failures.add(new FileSystemException("a", "b", "it is being used by another process"));
    rename(Duration.ofSeconds(10));
    assertThat(failures).isEmpty();
  }

  @Test
  void patienceEndsAndOtherFailuresGetNone() {
    failures.add(new NoSuchFileException("a"));
    assertThatThrownBy(() -> rename(Duration.ofSeconds(10)))
        .isInstanceOf(NoSuchFileException.class);
    failures.addAll(Collections.nCopies(9, new AccessDeniedException("a")));
    assertThatThrownBy(() -> rename(Duration.ofMillis(20)))
        .isInstanceOf(AccessDeniedException.class);
    assertThat(failures).hasSize(6);
  }
}
