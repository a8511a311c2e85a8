package dev.packager.tool.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.store.AtomicFiles;
import dev.packager.store.Fingerprint;
import dev.packager.tool.Artifacts;
import dev.packager.tool.DefaultTools;
import dev.packager.tool.NativeTools;
import dev.packager.tool.Platform;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Finds the esbuild to run: the user's own, or ours, from Maven or else from npm's registry. */
public final class EsbuildBinary {
  static final String VERSION = "0.23.1";

  private final Artifacts artifacts;
  private final NativeTools registry;
  private final Path cache;
  private final @Nullable Path custom;
  private boolean prefetched;

  public EsbuildBinary(
      Artifacts artifacts, NativeTools registry, Path cache, @Nullable Path custom) {
    this.artifacts = artifacts;
    this.registry = registry;
    this.cache = cache;
    this.custom = custom;
  }

  /** Differs whenever the output might. */
  public String identity() {
    return custom == null ? VERSION : custom + " " + Fingerprint.ofFile(custom);
  }

  /** The command that starts the service, which insists on being told its own version. */
  List<String> serviceCommand() {
    return custom == null
        ? List.of(unpacked().toString(), "--service=" + VERSION)
        : List.of(custom.toString(), "--service=" + versionOf(custom));
  }

  /** Fetches ours if that is possible now. If not, the first file that needs it says why. */
  void prefetch() {
    if (!prefetched && custom == null) {
      prefetched = true;
      try {
        unpacked();
      } catch (PackagerException e) {
        // This build may never need it.
      }
    }
  }

  /** Fetches ours, or says why it cannot. */
  void fetch() {
    if (custom == null) {
      unpacked();
    }
  }

  static String artifactId(Platform platform) {
    return switch (platform.os()) {
      case LINUX, MAC -> platform.npmName();
      // Windows on ARM runs x64 programs.
      case WINDOWS -> "win32-x64";
      case OTHER ->
          throw cannotStart("esbuild", "it has no build for " + System.getProperty("os.name"));
    };
  }

  private Path unpacked() {
    String artifactId = artifactId(Platform.current());
    String name = artifactId.startsWith("win32") ? "esbuild.exe" : "esbuild";
    Path binary =
        cache.resolve("tools").resolve("esbuild-" + VERSION + "-" + artifactId).resolve(name);
    if (Files.isExecutable(binary)) {
      return binary;
    }
    try {
      Path staged = AtomicFiles.stage(binary, program(artifactId, name));
      staged.toFile().setExecutable(true, false);
      Files.move(staged, binary, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // On Windows the move fails when another build has won the race and runs its copy.
      if (!Files.isExecutable(binary)) {
        throw PackagerException.cannot("unpack esbuild to " + binary, e);
      }
    }
    return binary;
  }

  private Content program(String artifactId, String name) {
    Diagnostic fromMaven;
    try {
      Path jar = artifacts.resolve("org.mvnpm.at.esbuild:" + artifactId + ":" + VERSION);
      return out -> copyFrom(jar, name, out);
    } catch (PackagerException e) {
      fromMaven = e.diagnostics().get(0);
    }
    String library = "@esbuild/" + artifactId;
    String fromNpm;
    try {
      Path folder = new DefaultTools(registry).fetch(library, null);
      return Content.of(folder.resolve(name.endsWith(".exe") ? name : "bin/" + name));
    } catch (PackagerException e) {
      fromNpm = "Nor can it be had from npm: " + e.diagnostics().get(0).message();
    }
    throw new PackagerException(
        fromMaven.message(),
        fromMaven.remedy()
            + "\n"
            + fromNpm
            + ".\nOr name an esbuild binary with -Dpackager.esbuild=<file>.");
  }

  private static void copyFrom(Path jar, String name, OutputStream out) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      ZipEntry entry =
          zip.stream()
              .filter(e -> e.getName().endsWith("/" + name))
              .findFirst()
              .orElseThrow(() -> new IOException(jar + " holds no " + name));
      zip.getInputStream(entry).transferTo(out);
    }
  }

  private static String versionOf(Path binary) {
    try {
      Process process =
          new ProcessBuilder(binary.toString(), "--version").redirectErrorStream(true).start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readNBytes(200), UTF_8).strip();
      process.destroy();
      if (!output.matches("\\d+\\.\\d+\\.\\d+")) {
        throw cannotStart(binary.toString(), "it answers --version with \"" + output + "\"");
      }
      return output;
    } catch (IOException e) {
      throw cannotStart(binary.toString(), String.valueOf(e.getMessage()));
    }
  }

  static PackagerException cannotStart(String binary, String cause) {
    return new PackagerException(
        "cannot run esbuild (" + binary + "): " + cause,
        "Name an esbuild binary that runs here with -Dpackager.esbuild=<file>. If the cache folder is damaged or"
            + " mounted noexec, delete it or set -Dpackager.cacheDirectory=<folder>.");
  }
}
