package dev.packager.testrun;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.resolve.ResolveOptions;
import dev.packager.resolve.ScriptDownloads;
import dev.packager.testing.Chromium;
import dev.packager.testing.Folders;
import dev.packager.testing.RecordingLog;
import dev.packager.testing.TestArtifacts;
import dev.packager.tool.engine.Engines;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.Limits;
import dev.packager.tool.http.Network;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A package made of plain scripts, and a run of its tests. */
final class Suite {
  /** The browser under test reaches loopback only. */
  static final List<String> LOOPBACK_ONLY =
      List.of("--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");

  final Path folder;
  final Map<String, Object> source = new TreeMap<>();
  final Map<String, Object> distribution = new TreeMap<>();
  final Map<String, Object> json = Json.object("source", source, "distribution", distribution);
  final Map<String, Content> publicFiles = new HashMap<>();
  final List<String> arguments = new ArrayList<>(LOOPBACK_ONLY);
  List<Path> installed = List.of();
  String browser;
  String filter = "";
  int timeout = 30;
  boolean ignoreFailures;
  boolean offline;
  boolean isOnCi;
  private final String engine;
  private RecordingLog log;

  /** The host is "browser", "v8" or "graal". */
  Suite(Path folder, String host) {
    this.folder = folder;
    engine = host.equals("graal") ? "graal" : "v8";
    browser = host.equals("browser") ? Chromium.executable().toString() : "none";
  }

  Suite script(String key, String code) {
    return compiled(key, key + ".js", code, code, null);
  }

  Suite compiled(String key, String path, String original, String code, String mappings) {
    source.put(path, Json.object("content", original));
    distribution.put(
        key,
        Json.object(
            "content",
            code,
            "sourcePath",
            code.equals(original) ? null : path,
            "mappings",
            mappings));
    return this;
  }

  BrowserPackage pkg() {
    return new BrowserPackage(json);
  }

  Path page() {
    return folder.resolve("test.html");
  }

  String report(String name) {
    return Folders.read(folder.resolve("reports/TEST-" + name + ".xml"));
  }

  /** Returns the log. */
  String passes() {
    try {
      run();
    } catch (PackagerException e) {
      throw new AssertionError(log.text(), e);
    }
    return log.text();
  }

  /** Returns the log, and then the failure. */
  String fails() {
    try {
      run();
    } catch (PackagerException e) {
      return log.text() + e.getMessage();
    }
    throw new AssertionError("The tests passed:\n" + log.text());
  }

  private void run() {
    log = new RecordingLog();
    TestOptions options =
        new TestOptions(
            filter,
            !filter.isEmpty(),
            ignoreFailures,
            isOnCi,
            browser,
            arguments,
            Duration.ofSeconds(timeout),
            folder,
            page(),
            folder.resolve("reports"));
    Duration patience = Duration.ofSeconds(30);
    Limits limits = new Limits(1 << 20, patience, patience, 0);
    ScriptDownloads downloads =
        new ScriptDownloads(
            new ResolveOptions(
                folder,
                folder.resolve("cache"),
                "",
                false,
                1,
                new Http(new Direct(), limits, offline, log)));
    Engines engines = new Engines(new TestArtifacts(), TestArtifacts.CACHE, engine, patience, log);
    new Tests(options, () -> installed, () -> engines, log)
        .run(new TestSubject(pkg(), path -> "src/" + path, publicFiles, downloads::get, null));
  }

  private static final class Direct implements Network {
    @Override
    public Optional<Proxy> proxy(URI url) {
      return Optional.empty();
    }

    @Override
    public Map<String, String> headers(String serverId) {
      return Map.of();
    }
  }
}
