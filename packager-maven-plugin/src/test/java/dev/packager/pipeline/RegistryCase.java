package dev.packager.pipeline;

import dev.packager.npm.Edit;
import dev.packager.testing.Folders;
import dev.packager.testing.NodeTools;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.TestRegistry;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A project with a registry and a cache of its own. */
abstract class RegistryCase {
  @TempDir Path temp;
  Path folder;
  Project project;
  TestRegistry registry;

  @BeforeEach
  void start() {
    folder = temp.resolve("my app");
    registry = new TestRegistry(temp.resolve("registry"));
    project = new Project(folder).withEmptyCache(temp.resolve("cache"));
    project.home = temp.resolve("home");
    project.npmRegistry = registry.url();
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  /** Takes each as {@code name@version}, and after a space more fields of its package.json. */
  void publish(String... libraries) {
    for (String library : libraries) {
      String[] parts = (library + " ").split(" ", 2);
      registry.publish(NpmPackage.of(parts[0], parts[1]));
    }
  }

  void edit(Edit.Kind kind, String... libraries) {
    project.libraryGoals().edit(new Edit(kind, List.of(libraries)));
  }

  /** Returns what that alone logged. */
  String update(String... names) {
    int start = project.log.text().length();
    project.libraryGoals().update(List.of(names), false);
    return project.log.text().substring(start);
  }

  String read(String path) {
    return Folders.read(folder.resolve(path));
  }

  NodeTools tools() {
    return new NodeTools(registry.url(), temp.resolve("tools-home"));
  }
}
