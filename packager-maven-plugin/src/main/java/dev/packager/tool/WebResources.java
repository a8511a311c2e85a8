package dev.packager.tool;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The browser code that the plugin's own build put in its jar. */
public final class WebResources {
  private WebResources() {}

  public static boolean exists(String name) {
    return WebResources.class.getResource("/dev/packager/web/" + name) != null;
  }

  /** The output of that name in a {@code bundles.json}. */
  public static String text(String name) {
    try (InputStream in = WebResources.class.getResourceAsStream("/dev/packager/web/" + name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
