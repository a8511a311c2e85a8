package dev.packager.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.BooleanSupplier;

/** Looks at processes that a test has not started itself. */
public final class Processes {
  private Processes() {}

  /** One that has ended, and that no parent has collected, has no command. */
  public static void assertEnds(long pid) {
    BooleanSupplier runs =
        () -> ProcessHandle.of(pid).flatMap(process -> process.info().command()).isPresent();
    for (int i = 0; i < 600 && runs.getAsBoolean(); i++) {
      java.util.concurrent.locks.LockSupport.parkNanos(50_000_000);
    }
    assertThat(runs.getAsBoolean()).as("process %d runs", pid).isFalse();
  }
}
