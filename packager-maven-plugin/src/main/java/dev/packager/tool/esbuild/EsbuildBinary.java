package dev.packager.tool.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.tool.Artifacts;
import dev.packager.tool.DefaultTools;
import dev.packager.tool.NativeTools;
import dev.packager.tool.Platform;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Finds the esbuild to run: the user's own, or ours. Maven's repositories lag behind npm's, so a
 * project that uses npm anyway gets a newer one from there.
 */
public final class EsbuildBinary {
  public static final String FROM_MAVEN = "0.25.10";
  public static final String FROM_NPM = "0.28.2";

  /** How long a registry that has failed is left alone, since it may do so by timing out. */
  private static final Duration PAUSE = Duration.ofHours(1);

  private final Artifacts artifacts;
  private final NativeTools registry;
  private final Path cache;
  private final @Nullable Path custom;
  private final Supplier<String> version;
  private boolean prefetched;

  public EsbuildBinary(
      Artifacts artifacts,
      NativeTools registry,
      Path cache,
      @Nullable Path custom,
      boolean usesNpm,
      Log log) {
    this.artifacts = artifacts;
    this.registry = registry;
    this.cache = cache;
    this.custom = custom;
    version = Task.once(() -> usesNpm && hasNewer(log) ? FROM_NPM : FROM_MAVEN);
  }

  /** Differs whenever the output might. */
  public String identity() {
    return custom == null ? version.get() : custom + " " + Fingerprint.ofFile(custom);
  }

  private boolean hasNewer(Log log) {
    Path failed = cache.resolve("tools").resolve("esbuild-" + FROM_NPM + ".failed");
    String cause = "the registry failed within the last hour";
    try {
      if (Files.isExecutable(place(FROM_NPM))
          || System.currentTimeMillis() - failed.toFile().lastModified() > PAUSE.toMillis()) {
        unpacked(FROM_NPM);
        return true;
      }
    } catch (PackagerException e) {
      cause = e.diagnostics().get(0).message();
      AtomicFiles.write(failed, cause);
    }
    log.warn(
        "Using esbuild " + FROM_MAVEN + " from Maven, and not " + FROM_NPM + " from npm: " + cause);
    return false;
  }

  /** The command that starts the service, which insists on being told its own version. */
  List<String> serviceCommand() {
    return custom == null
        ? List.of(unpacked(version.get()).toString(), "--service=" + version.get())
        : List.of(custom.toString(), "--service=" + versionOf(custom));
  }

  /** Fetches ours if that is possible now. If not, the first file that needs it says why. */
  void prefetch() {
    if (!prefetched && custom == null) {
      prefetched = true;
      try {
        unpacked(version.get());
      } catch (PackagerException e) {
        // This build may never need it.
      }
    }
  }

  /** Fetches ours, or says why it cannot. */
  void fetch() {
    if (custom == null) {
      unpacked(version.get());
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

  private Path place(String wanted) {
    String artifactId = artifactId(Platform.current());
    return cache
        .resolve("tools")
        .resolve("esbuild-" + wanted + "-" + artifactId)
        .resolve(artifactId.startsWith("win32") ? "esbuild.exe" : "esbuild");
  }

  private Path unpacked(String wanted) {
    Path binary = place(wanted);
    if (Files.isExecutable(binary)) {
      return binary;
    }
    try {
      Path staged = AtomicFiles.stage(binary, program(wanted, FileNames.name(binary)));
      staged.toFile().setExecutable(true, false);
      AtomicFiles.move(staged, binary);
    } catch (IOException e) {
      // On Windows the move fails when another build has won the race and runs its copy.
      if (!Files.isExecutable(binary)) {
        throw PackagerException.cannot("unpack esbuild to " + binary, e);
      }
    }
    return binary;
  }

  private Content program(String wanted, String name) {
    String artifactId = artifactId(Platform.current());
    if (wanted.equals(FROM_NPM)) {
      return fromNpm("@esbuild/" + artifactId, wanted, name);
    }
    Diagnostic fromMaven;
    try {
      Path jar = artifacts.resolve("org.mvnpm.at.esbuild:" + artifactId + ":" + wanted);
      return out -> copyFrom(jar, name, out);
    } catch (PackagerException e) {
      fromMaven = e.diagnostics().get(0);
    }
    try {
      return fromNpm("@esbuild/" + artifactId, wanted, name);
    } catch (PackagerException e) {
      throw new PackagerException(
          fromMaven.message(),
          fromMaven.remedy()
              + "\nThe download from npm failed too: "
              + e.diagnostics().get(0).message()
              + ".\nOr name an esbuild binary with -Dpackager.esbuild=<file>.");
    }
  }

  private Content fromNpm(String library, String wanted, String name) {
    return Content.of(
        new DefaultTools(registry)
            .fetchPinned(library, wanted)
            .resolve(name.endsWith(".exe") ? name : "bin/" + name));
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
