package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.store.AtomicFiles;
import dev.packager.store.Sha256;
import dev.packager.testing.Folders;
import dev.packager.testing.NpmPackage;
import dev.packager.testing.Project;
import dev.packager.testing.TestRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** After any edits to an app, a build gives the bytes that a clean one does. */
class IncrementalAppTest {
  private static final int KINDS = 11;

  /**
   * Each kind of edit is made once, in a random order, and keeps the file's time. Every build must
   * succeed.
   */
  @Property(tries = 3, seed = "20261225", shrinking = ShrinkingMode.OFF)
  void anIncrementalBuildEqualsACleanOne(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Path folder = Files.createTempDirectory("incremental");
    try (TestRegistry registry = new TestRegistry(folder.resolve("registry"))) {
      registry.publish(NpmPackage.of("lib@1.0.0", "", "index.js", "export const a = 1, b = 2"));
      registry.publish(NpmPackage.of("lib@2.0.0", "", "index.js", "export const a = 3, b = 4"));
      Project project = project(folder.resolve("kept"), folder.resolve("cache"), registry);
      project.files(
          "package.json", "{}", "index.html", "<script type=module src=/src/main.ts></script>");
      project.editor().add(List.of("lib@1.0.0"), false);
      List<Integer> kinds = new ArrayList<>(IntStream.range(0, KINDS).boxed().toList());
      for (int kind : kinds) {
        edit(project, kind, 0);
      }
      Object last = outcome(project);
      Collections.shuffle(kinds, random);
      for (int kind : kinds) {
        edit(project, kind, 1 + random.nextInt(8));
        Project clean =
            project(
                Folders.copy(project.base, folder.resolve("clean" + kind)),
                folder.resolve("cache" + kind),
                registry);
        AtomicFiles.deleteTree(clean.base.resolve("target"));
        Object now = outcome(project);
        assertThat(now).as("edit " + kind).isNotEqualTo(last).isEqualTo(outcome(clean));
        last = now;
      }
    } finally {
      AtomicFiles.deleteTree(folder);
    }
  }

  private static Project project(Path base, Path cache, TestRegistry registry) {
    Project project = new Project(base).withEmptyCache(cache);
    project.optimize = true;
    project.includeSource = false;
    project.npmRegistry = registry.url();
    return project;
  }

  private static void edit(Project project, int kind, int n) throws IOException {
    switch (kind) {
      case 0 ->
          write(
              project,
              "src/main.ts",
              "import { %s } from 'lib'; import s from './a.module.css'; import './a.styl'; import word from '@/word'; console.log(%<s, s, word, import.meta.glob('./pages/*.ts'), import.meta.env.VITE_A, import.meta.env.VITE_B, __N__)"
                  .formatted(n == 0 ? "a" : "b"));
      case 1 -> write(project, "src/pages/a.ts", "import '../late.css'; export default " + n);
      case 2 -> write(project, "src/pages/new" + n + ".ts", "export * from 'lib'");
      case 3 -> write(project, ".env", "VITE_A=" + n);
      case 4 -> write(project, ".env.production", n == 0 ? "VITE_C=0" : "VITE_B=" + n);
      case 5 ->
          write(
              project,
              "vite.config.js",
              "export default { define: { __N__: %d }, resolve: { alias: { '@': '/src/%s' } } }"
                  .formatted(n, n % 2 == 0 ? "even" : "odd"));
      case 6 -> write(project, "src/late.css", "a { order: " + n + "; background: url(big.svg) }");
      case 7 -> write(project, "src/big.svg", AppCase.BANNER + n);
      case 8 -> write(project, "src/size.styl", "size = " + n);
      case 9 -> write(project, "src/a.module.css", ".a" + n + " { order: 1 }");
      default ->
          project
              .files(
                  "src/a.styl",
                  "@import 'size'\nb\n  order: size",
                  "src/even/word.ts",
                  "export default 'even'",
                  "src/odd/word.ts",
                  "export default 'odd'")
              .editor()
              .add(List.of(n == 0 ? "lib@1.0.0" : "lib@2.0.0"), false);
    }
  }

  private static void write(Project project, String path, String text) throws IOException {
    Files.setLastModifiedTime(
        project.files(path, text).base.resolve(path), FileTime.fromMillis(1_000_000));
  }

  private static Object outcome(Project project) {
    project.build();
    return List.of(Folders.hashes(project.site()), Sha256.of(Folders.read(project.singleFile())));
  }
}
