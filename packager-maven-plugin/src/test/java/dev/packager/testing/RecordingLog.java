package dev.packager.testing;

import dev.packager.model.Log;

/** A log that a test can read. */
public final class RecordingLog implements Log {
  private final StringBuffer text = new StringBuffer();

  @Override
  public void debug(String message) {
    text.append("[DEBUG] " + message + "\n");
  }

  @Override
  public void info(String message) {
    text.append("[INFO] " + message + "\n");
  }

  @Override
  public void warn(String message) {
    text.append("[WARNING] " + message + "\n");
  }

  @Override
  public void error(String message) {
    text.append("[ERROR] " + message + "\n");
  }

  public String text() {
    return text.toString();
  }
}
