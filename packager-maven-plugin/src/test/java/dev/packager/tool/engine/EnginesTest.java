package dev.packager.tool.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.PackagerException;
import dev.packager.testing.RecordingLog;
import dev.packager.testing.TestArtifacts;
import dev.packager.tool.Artifacts;
import dev.packager.tool.Platform;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnginesTest {
  private static JsEngine open(String choice, Duration limit) {
    return new Engines(new TestArtifacts(), TestArtifacts.CACHE, choice, limit, new RecordingLog())
        .open();
  }

  private static JsEngine open(String choice) {
    return open(choice, Duration.ofMinutes(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"v8", "graal"})
  void passesAnyTextBothWaysInSloppyMode(String choice) {
    try (JsEngine engine = open(choice)) {
      Thread caller = Thread.currentThread();
      engine.define(
          "echo", text -> text.isEmpty() ? null : text + Thread.currentThread().equals(caller));
      engine.evaluate("a.js", "undeclared = 1; function f(a, b) { return echo(a) + echo(b) }");
      assertThat(engine.call("f", "é\0😀\u2028", "")).isEqualTo("é\0😀\u2028truenull");
    }
  }

  /** A thread that V8's first did not start has no access to a key, and would crash the JVM. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void v8GuardsNoMemoryWithProtectionKeys() throws IOException {
    try (JsEngine engine = open("v8")) {
      engine.evaluate("a.js", "for (var i = 0, sum = 0; i < 1e6; i++) sum += i");
      assertThat(Files.readAllLines(Path.of("/proc/self/smaps")))
          .anyMatch(line -> line.contains("libjavet"))
          .filteredOn(line -> line.startsWith("ProtectionKey:"))
          .allMatch(line -> line.endsWith(" 0"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"v8", "graal"})
  void runsPromiseJobsAndReportsWhatIsThrown(String choice) {
    try (JsEngine engine = open(choice)) {
      engine.define(
          "fail",
          text -> {
            throw new PackagerException("from Java", "");
          });
      engine.evaluate(
          "a.js",
          """
          var log = "";
          function start() { Promise.resolve().then(() => log += "ran") }
          function read() { return log }
          async function later() { await 0; return "later" }
          async function rejects() { await 0; throw Error("no") }
          function throws() { throw TypeError("bad") }
          function recurses() { return recurses() + 1 }
          function callsBack() { return fail("") }
          """);
      assertThat(engine.call("start")).isEmpty();
      assertThat(engine.call("read")).isEqualTo("ran");
      assertThat(engine.call("later")).isEqualTo("later");
      assertThatThrownBy(() -> engine.call("rejects")).hasMessageContaining("Error: no");
      assertThatThrownBy(() -> engine.call("throws")).hasMessageContaining("TypeError: bad");
      assertThatThrownBy(() -> engine.call("recurses")).hasMessageContaining("RangeError");
      assertThatThrownBy(() -> engine.call("callsBack")).isInstanceOf(PackagerException.class);
      assertThat(engine.call("read")).isEqualTo("ran");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"v8", "graal"})
  void stopsAScriptThatLoops(String choice) {
    try (JsEngine engine = open(choice, Duration.ofMillis(300))) {
      engine.load("a.js", "function loop() { for (;;) try { for (;;); } catch (e) {} }");
      assertThatThrownBy(() -> engine.call("loop"))
          .isInstanceOfSatisfying(JsException.class, e -> assertThat(e.stopped()).isTrue())
          .hasMessage("did not finish in 300 ms");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"v8", "graal"})
  void offersNoWayToFilesOrJava(String choice) {
    try (JsEngine engine = open(choice)) {
      engine.evaluate("a.js", "function type(name) { return typeof globalThis[name] }");
      for (String name : "Java java Packages Polyglot load read require process fetch".split(" ")) {
        assertThat(engine.call("type", name)).as(name).isEqualTo("undefined");
      }
    }
  }

  @Test
  void namesTheChoices() {
    assertThatThrownBy(() -> open("rhino")).hasMessageContaining("auto, v8 or graal");
  }

  @Test
  void knowsWhereV8IsBuilt() {
    assertThat(V8Distribution.artifactId(Platform.of("Mac OS X", "aarch64")))
        .isEqualTo("javet-v8-macos-arm64");
    assertThat(V8Distribution.artifactId(Platform.of("Windows 11", "amd64")))
        .isEqualTo("javet-v8-windows-x86_64");
    assertThatThrownBy(() -> V8Distribution.artifactId(Platform.of("Linux", "s390x")))
        .hasMessageContaining("s390x");
  }

  @ParameterizedTest
  @ValueSource(strings = {"v8", "graal"})
  void runsInSeveralClassRealmsAtOnce(String choice) {
    assertThat(Stream.of(1, 2).parallel().map(n -> inNewRealm(choice, "")).toList())
        .containsExactly("42", "42");
  }

  @Test
  void fallsBackToGraalWhenTheLibraryDoesNotLoad(@TempDir Path folder) throws IOException {
    Path jar = folder.resolve("broken.jar");
    String library =
        "com.caoccao.javet:" + V8Distribution.artifactId(Platform.current()) + ":5.0.6";
    try (ZipFile real = new ZipFile(new TestArtifacts().resolve(library).toFile());
        ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (ZipEntry entry : Collections.list(real.entries())) {
        zip.putNextEntry(new ZipEntry(entry.getName()));
        zip.write(real.getInputStream(entry).readNBytes(16));
      }
    }
    assertThat(inNewRealm("auto", jar.toString()))
        .startsWith("42[WARNING] using GraalJS")
        .contains("cannot load V8", "libjavet-v8", "-Dpackager.engine");
    assertThatThrownBy(() -> inNewRealm("v8", jar.toString()))
        .hasMessageContaining("cannot load V8")
        .hasMessageContaining("to graal");
  }

  @SuppressWarnings("unchecked")
  private static String inNewRealm(String choice, String nativeJar) {
    URL[] classes = {
      Engines.class.getProtectionDomain().getCodeSource().getLocation(),
      InRealm.class.getProtectionDomain().getCodeSource().getLocation()
    };
    try {
      ClassLoader realm = new URLClassLoader(classes, ClassLoader.getPlatformClassLoader());
      Artifacts real = new TestArtifacts();
      Function<String, Path> artifacts =
          name ->
              name.contains("javet-v8") && !nativeJar.isEmpty()
                  ? Path.of(nativeJar)
                  : real.resolve(name);
      Path cache =
          nativeJar.isEmpty() ? TestArtifacts.CACHE : Path.of(nativeJar).resolveSibling("cache");
      Object run =
          realm
              .loadClass(InRealm.class.getName())
              .getConstructors()[0]
              .newInstance(artifacts, cache);
      return ((UnaryOperator<String>) run).apply(choice);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot make a realm", e);
    }
  }

  /** Loaded anew with the plugin's classes, as Maven does for each set of plugin dependencies. */
  public record InRealm(Function<String, Path> artifacts, Path cache)
      implements UnaryOperator<String> {
    @Override
    public String apply(String choice) {
      RecordingLog log = new RecordingLog();
      try (JsEngine engine =
          new Engines(artifacts::apply, cache, choice, Duration.ofMinutes(1), log).open()) {
        engine.evaluate("a.js", "function answer() { return 6 * 7 }");
        return engine.call("answer") + log.text();
      }
    }
  }
}
