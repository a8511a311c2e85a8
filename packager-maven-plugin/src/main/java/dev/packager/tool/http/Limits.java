package dev.packager.tool.http;

import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import java.time.Duration;

/**
 * How much a download may cost.
 *
 * @param bytes the size of one package, after decompression
 * @param connect the wait for a connection
 * @param read the wait for the next bytes of a response
 * @param retries the further attempts after a failure that may pass
 * @param busyWait the first wait for a busy server that names none; each further one is ten times
 *     as long
 */
public record Limits(long bytes, Duration connect, Duration read, int retries, Duration busyWait) {
  public Limits {
    atLeast(1, bytes, "maxPackageSize");

    atLeast(1, connect.toMillis(), "connectTimeout");
    atLeast(1, read.toMillis(), "readTimeout");
    atLeast(0, retries, "downloadRetries");
  }

  public Limits(long bytes, Duration connect, Duration read, int retries) {
    this(bytes, connect, read, retries, Duration.ofSeconds(1));
  }

  /** Refuses a parameter that is too small. */
  public static void atLeast(int least, long value, String parameter) {
    if (value < least) {
      throw new PackagerException(
          parameter + " must be at least " + least,
          "Correct <" + parameter + "> or -Dpackager." + parameter + ".");
    }
  }

  public void checkSize(long size) {
    if (size > bytes) {
      throw new PackagerException(
          "it is larger than the limit of " + Units.bytes(bytes),
          "If you trust it, raise <maxPackageSize> (-Dpackager.maxPackageSize, in MB).");
    }
  }
}
