package dev.packager.resolve;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import dev.packager.store.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.function.Supplier;

/**
 * A checked package on disk. It is parsed when first asked for, and only if its hash still holds.
 */
final class PackageFile implements Supplier<BrowserPackage> {
  final Path path;
  final String sha256;
  final long size;

  private SoftReference<BrowserPackage> parsed = new SoftReference<>(null);
  private volatile boolean changed;

  PackageFile(Path path, String sha256, long size) {
    this.path = path;
    this.sha256 = sha256;
    this.size = size;
  }

  /** Whether a later goal may use it without checking it again. */
  boolean isUsable() {
    return !changed && Files.isRegularFile(path);
  }

  @Override
  public synchronized BrowserPackage get() {
    BrowserPackage content = parsed.get();
    if (content == null) {
      content = parse();
      parsed = new SoftReference<>(content);
    }
    return content;
  }

  private BrowserPackage parse() {
    MessageDigest digest = Sha256.digest();
    try (InputStream in = new DigestInputStream(Files.newInputStream(path), digest)) {
      Object json = Json.read(in);
      if (Sha256.hex(digest).equals(sha256)) {
        return new BrowserPackage(Json.asMap(json));
      }
      throw changed();
    } catch (Json.SyntaxException | NoSuchFileException e) {
      throw changed();
    } catch (IOException e) {
      throw PackagerException.cannot("read " + path, e);
    } catch (OutOfMemoryError e) {
      throw new PackagerException(
          "the package " + path + " (" + Units.bytes(size) + ") does not fit in memory",
          "Give Maven more, with -Xmx in MAVEN_OPTS.");
    }
  }

  private PackagerException changed() {
    changed = true;
    return new PackagerException(path + " changed during the build", "Build again.");
  }
}
