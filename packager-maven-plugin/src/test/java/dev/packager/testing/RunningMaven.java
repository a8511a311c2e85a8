package dev.packager.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** A Maven that runs until it is closed, and its log so far. */
public final class RunningMaven implements AutoCloseable {
  private final Process process;
  private final StringBuilder log = new StringBuilder();
  private boolean ended;

  RunningMaven(ProcessBuilder builder) {
    try {
      process = builder.redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Thread reader = new Thread(this::read);
    reader.setDaemon(true);
    reader.start();
  }

  private void read() {
    try {
      process.inputReader(UTF_8).lines().forEach(line -> append(line, false));
      append("(Maven ended)", true);
    } catch (UncheckedIOException e) {
      append(e.toString(), true);
    }
  }

  private synchronized void append(String line, boolean last) {
    log.append(line).append('\n');
    ended = last;
    notifyAll();
  }

  public synchronized String log() {
    return log.toString();
  }

  /** Waits until the log holds the text. */
  public synchronized void await(String text) {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(5);
    try {
      while (log.indexOf(text) < 0 && !ended && deadline - System.nanoTime() > 0) {
        wait(1000);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    assertThat(log()).contains(text);
  }

  /** Waits for the development server, and returns its address. */
  public String appUrl() {
    await("Press Ctrl+C");
    return Pattern.compile("App: +(\\S+)")
        .matcher(log())
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  /** Ends Maven with no chance to tidy up. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroy);
    process.destroy();
    process.onExit().join();
  }
}
