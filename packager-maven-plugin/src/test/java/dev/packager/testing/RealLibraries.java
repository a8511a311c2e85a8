package dev.packager.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Releases;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A registry on loopback with the real libraries of {@code src/it/compilers}. npm fetches their
 * tarballs, and the lock gives their metadata.
 */
public final class RealLibraries {
  private static final Path PROJECT =
      Path.of(System.getProperty("test.tools")).resolveSibling("compilers");
  private static final Path WORK = PROJECT.resolve("target");
  private static WebServer server;

  private RealLibraries() {}

  /** It runs until the JVM ends. */
  public static synchronized String url() {
    if (server == null) {
      try {
        install();
        server = new WebServer(WORK.resolve("nothing"));
        stock(
            Json.asMap(
                Json.asMap(Json.parse(Folders.read(WORK.resolve("package-lock.json"))))
                    .get("packages")));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return server.url("/");
  }

  /** Has another registry serve these too. */
  public static void lend(TestRegistry registry, String... names) {
    url();
    server
        .handlers()
        .forEach(
            (path, handler) -> {
              if (Stream.of(names).anyMatch(name -> (path + "/").startsWith("/" + name + "/"))) {
                registry.server.handlers().put(path, handler);
              }
            });
  }

  /** What has been asked of it so far. */
  public static List<String> requests() {
    url();
    return server.requests();
  }

  /** The folder in which npm has installed them. */
  public static Path nodeModules() {
    url();
    return WORK.resolve("node_modules");
  }

  /** Has a project list these libraries, given in single quotes, and take them from here. */
  public static Project in(Project project, String dependencies) {
    project.npmRegistry = url();
    return project.manifest("'dependencies': {" + dependencies + "}");
  }

  private static void install() throws IOException {
    Path lock = PROJECT.resolve("package-lock.json");
    Path installed = Files.createDirectories(WORK).resolve("installed.json");
    try (FileChannel channel =
        FileChannel.open(
            WORK.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      channel.lock();
      if (!Files.exists(installed) || Files.mismatch(lock, installed) >= 0) {
        for (String name : List.of("package.json", "package-lock.json")) {
          Folders.write(WORK, name, Folders.read(PROJECT.resolve(name)));
        }
        Maven.Result result =
            NodeTools.finish(
                new ProcessBuilder(
                        "npm",
                        "ci",
                        "--ignore-scripts",
                        "--no-audit",
                        "--no-bin-links",
                        "--cache=cache")
                    .directory(WORK.toFile()));
        assertThat(result.exitCode()).as(result::log).isZero();
        Folders.write(installed, Files.readAllBytes(lock));
      }
    }
  }

  private static void stock(Map<String, Object> packages) {
    Map<String, Map<String, Object>> versions = new HashMap<>();
    packages.remove("");
    packages.forEach(
        (place, value) -> {
          Map<String, Object> entry = new LinkedHashMap<>(Json.asMap(value));
          String name = Json.asString(entry.get("name"), place.replaceFirst(".*node_modules/", ""));
          String path =
              "/" + name + "/-/" + PackagePaths.name(name) + "-" + entry.get("version") + ".tgz";
          String integrity = (String) entry.get("integrity");
          entry.putAll(
              Json.object(
                  "name",
                  name,
                  "dist",
                  Json.object("tarball", server.url(path), "integrity", integrity)));
          versions
              .computeIfAbsent(name, same -> new LinkedHashMap<>())
              .put((String) entry.get("version"), entry);
          String hash =
              HexFormat.of()
                  .formatHex(Base64.getDecoder().decode(integrity.substring("sha512-".length())));
          Path tarball =
              WORK.resolve(
                  "cache/_cacache/content-v2/sha512/" + hash.replaceFirst("(..)(..)", "$1/$2/"));
          server
              .handlers()
              .put(
                  path,
                  exchange ->
                      WebServer.respond(
                          exchange, 200, "application/gzip", Files.readAllBytes(tarball)));
        });
    versions.forEach(
        (name, all) ->
            TestRegistry.describe(
                server, name, Collections.max(all.keySet(), Releases::compare), all));
  }
}
