package dev.packager.it;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.testing.Folders;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The client projects in {@code src/it/projects}. */
final class Projects {
  private Projects() {}

  /** Copies a project into a new folder of the same name, outside this repository. */
  static Path copy(String name, Path parent) {
    return Folders.copy(Path.of("projects", name), parent.resolve(name));
  }

  static BrowserPackage readPackage(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new BrowserPackage(Json.asMap(Json.read(in)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
