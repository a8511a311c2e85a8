package dev.packager.maven;

import dev.packager.model.Log;

/** Sends the stages' messages to Maven's log. */
record MavenLog(org.apache.maven.plugin.logging.Log target) implements Log {
  @Override
  public void debug(String message) {
    target.debug(message);
  }

  @Override
  public void info(String message) {
    target.info(message);
  }

  @Override
  public void warn(String message) {
    target.warn(message);
  }

  @Override
  public void error(String message) {
    target.error(message);
  }
}
