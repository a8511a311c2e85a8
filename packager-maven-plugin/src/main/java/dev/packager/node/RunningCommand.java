package dev.packager.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A command under {@code supervise.ts}, which ends all that the command has started once its input
 * is closed. That happens when this JVM ends, however it ends.
 */
public final class RunningCommand implements AutoCloseable {
  private static final int KEPT_LINES = 200;
  private static final Pattern ESCAPE =
      Pattern.compile("\\e(\\[[\\d;?]*[A-Za-z]|][^\\a\\e]*(\\a|\\e\\\\)|c)|[\\p{Cc}&&[^\\t]]");

  private final Process process;
  private final Deque<String> lastLines = new ArrayDeque<>();
  private final Thread reader;

  RunningCommand(ProcessBuilder builder, Log log) {
    try {
      process = builder.redirectErrorStream(true).start();
    } catch (IOException e) {
      throw PackagerException.cannot("start " + builder.command().get(0), e);
    }
    reader = new Thread(() -> read(log), "packager-node");
    reader.setDaemon(true);
    reader.start();
  }

  private void read(Log log) {
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      for (String raw = lines.readLine(); raw != null; raw = lines.readLine()) {
        String line = ESCAPE.matcher(raw).replaceAll("").stripTrailing();
        log.info(line);
        synchronized (lastLines) {
          lastLines.add(line);
          if (lastLines.size() > KEPT_LINES) {
            lastLines.remove();
          }
        }
      }
    } catch (IOException e) {
      log.debug("The output has ended: " + e);
    }
  }

  /** The end of what it has printed. */
  public String output() {
    synchronized (lastLines) {
      return String.join("\n", lastLines).strip();
    }
  }

  /** Its last lines, for an error. With {@code mvn -q} they are all that the user sees of it. */
  public String excerpt() {
    List<String> lines =
        output()
            .lines()
            .filter(line -> !line.isBlank() && !line.matches("\\s+at .*:\\d+\\)?"))
            .toList();
    return String.join("\n", lines.subList(Math.max(0, lines.size() - 40), lines.size()));
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Waits for its end, and gives its status. */
  public int await() {
    try {
      int status = process.waitFor();
      // A daemon that it has started may keep the output open.
      reader.join(2000);
      return status;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PackagerException("the build was interrupted", "Run it again.");
    } finally {
      close();
    }
  }

  @Override
  public void close() {
    try {
      process.getOutputStream().close();
    } catch (IOException e) {
      process.destroy();
    }
  }
}
