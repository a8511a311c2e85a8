package dev.packager.testing;

import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.store.Sha256;
import dev.packager.tool.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** A mirror of Node.js on loopback. Its releases hold this machine's real Node.js and npm. */
public final class TestMirror implements AutoCloseable {
  public static final String VERSION = ask("process.versions.node");
  private static final String PLATFORM = Platform.current().npmName();
  private static byte[] real;

  public final WebServer server;
  private final Path folder;

  public TestMirror(Path folder) {
    this.folder = folder;
    server = new WebServer(folder);
    Folders.write(
        folder,
        "index.json",
        Json.text(
            List.of(
                Map.of("version", "v99.0.0", "lts", false),
                Map.of("version", "v" + VERSION, "lts", "Tested"))));
  }

  private static String ask(String expression) {
    try {
      return NodeTools.finish(new ProcessBuilder("node", "-p", expression)).log().strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String url() {
    return server.url("/");
  }

  public static String path(String version) {
    return "/v" + version + "/node-v" + version + "-" + PLATFORM + ".tar.gz";
  }

  /** Offers an archive, and lists its checksum. */
  public TestMirror publish(String version, byte[] archive) {
    Folders.write(folder.resolve(path(version).substring(1)), archive);
    Folders.write(
        folder,
        "v" + version + "/SHASUMS256.txt",
        Sha256.of(archive) + "  " + PackagePaths.name(path(version)) + "\n");
    return this;
  }

  public TestMirror withRealNode() {
    return publish(VERSION, real());
  }

  private static synchronized byte[] real() {
    if (real == null) {
      Content archive =
          out -> {
            GZIPOutputStream stored =
                new GZIPOutputStream(out, 1 << 16) {
                  {
                    def.setLevel(0);
                  }
                };
            Path npm =
                Stream.of(System.getenv("PATH").split(":"))
                    .map(each -> Path.of(each, "npm"))
                    .filter(Files::exists)
                    .findFirst()
                    .orElseThrow()
                    .toRealPath()
                    .getParent()
                    .getParent();
            try (TarArchiveOutputStream tar = new TarArchiveOutputStream(stored, "UTF-8");
                Stream<Path> files = Files.walk(npm, java.nio.file.FileVisitOption.FOLLOW_LINKS)) {
              tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
              add(tar, "bin/node", Path.of(ask("process.execPath")));
              for (Path file : files.filter(Files::isRegularFile).toList()) {
                add(tar, "lib/node_modules/npm/" + npm.relativize(file), file);
              }
            }
          };
      real = archive.bytes();
    }
    return real;
  }

  private static void add(TarArchiveOutputStream tar, String path, Path file) throws IOException {
    TarArchiveEntry entry = new TarArchiveEntry("node/" + path);
    entry.setMode(Files.isExecutable(file) ? 0755 : 0644);
    NpmPackage.add(tar, entry, Files.readAllBytes(file));
  }

  /** The archives asked for so far. */
  public List<String> downloads() {
    return server.requests().stream().filter(path -> path.endsWith(".tar.gz")).toList();
  }

  @Override
  public void close() {
    server.close();
  }
}
