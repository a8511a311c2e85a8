package dev.packager.npm.lock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.npm.PackageJson;
import dev.packager.testing.Folders;
import dev.packager.testing.NodeTools;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.TestRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Locks of random libraries, with npm as the judge. {@code -Dplacer.seeds=500} tries more. */
class DependencyPlacerTest {
  private static final int NAMES = 7;

  @TempDir Path temp;

  static IntStream seeds() {
    // In these, an optional peer needs a copy of its own.
    return IntStream.concat(
        IntStream.of(27, 54), IntStream.range(0, Integer.getInteger("placer.seeds", 4)));
  }

  private static String range(Random random) {
    return List.of("^1", "^2", "^3", "1 || 2", ">=2", "*", "*", ">=1").get(random.nextInt(8));
  }

  private static NpmPackage library(int number, int major, Random random) {
    Map<String, Map<String, Object>> fields = new TreeMap<>();
    for (int other = 0; other < NAMES; other++) {
      // Most needs lead one way, and a few close a circle.
      if (other != number && random.nextInt(other > number ? 3 : 40) == 0) {
        String list =
            List.of(
                    "dependencies",
                    "dependencies",
                    "dependencies",
                    "optionalDependencies",
                    "peerDependencies",
                    "peerDependencies")
                .get(random.nextInt(6));
        fields.computeIfAbsent(list, same -> new TreeMap<>()).put("p" + other, range(random));
        if (list.startsWith("peer") && random.nextInt(3) == 0) {
          fields
              .computeIfAbsent("peerDependenciesMeta", same -> new TreeMap<>())
              .put("p" + other, Map.of("optional", true));
        }
      }
    }
    return NpmPackage.of(
        "p" + number + "@" + major + ".0.0", Json.text(fields).replaceAll("^\\{|}$", ""));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void npmAcceptsTheLockAfterEachStep(int seed) {
    Random random = new Random(seed * 7919L);
    try (TestRegistry registry = new TestRegistry(temp.resolve("registry"))) {
      for (int number = 0; number < NAMES * 3; number++) {
        registry.publish(library(number / 3, number % 3 + 1, random));
      }
      Project project = new Project(temp.resolve("app")).manifest("'name': 'app'");
      project.npmRegistry = registry.url();
      project.editor().add(List.of(), false);
      NodeTools tools = new NodeTools(registry.url(), temp.resolve("home"));
      for (int step = 0; step < 4; step++) {
        String request =
            "p" + random.nextInt(step == 0 ? 2 : NAMES) + "@" + (1 + random.nextInt(3));
        try {
          project.editor().add(List.of(request), random.nextInt(3) == 0);
        } catch (PackagerException e) {
          assertThat(e.getMessage()).containsAnyOf("no version of", "in a cycle");
        }
      }
      if (Folders.read(project.base.resolve("package-lock.json"))
          .matches("(?s).*\"optional\": true,\\s+\"peer\": true.*")) {
        // npm ci leaves out what is only an optional peer, also from npm's own lock, and npm ls
        // then complains.
        tools.succeeds(project.base, "npm ci");
        assertThat(tools.run(project.base, "npm ls --all --package-lock-only").log())
            .contains("app@")
            .doesNotContain("invalid", "missing");

      } else {
        tools.assertAccepted(project.base);
      }
      project
          .editor()
          .remove(List.copyOf(PackageJson.in(project.base, project.base).specs().keySet()));
      assertThat(Folders.read(project.base.resolve("package-lock.json")))
          .doesNotContain("node_modules");
    }
  }
}
