package dev.packager.npm.disk;

import static java.util.Objects.requireNonNull;

import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.store.FileNames;
import dev.packager.tool.http.Limits;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Writes the files of a stranger's archive into a new folder: none outside it, and no link. */
public final class ArchiveExtractor {
  /** The largest icon sets on npm have about 50,000. */
  static final int MOST_FILES = 200_000;

  private final Path folder;
  private final Limits limits;
  private final Set<Path> created = new HashSet<>();
  private final byte[] buffer = new byte[1 << 16];
  private long bytes;
  private int entries;

  public ArchiveExtractor(Path folder, Limits limits) {
    this.folder = folder;
    this.limits = limits;
  }

  /** Unpacks an npm tarball, whose files are all in one top folder of any name. */
  public void tarball(Path file) throws IOException {
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
      raw.mark(2);
      boolean zipped = raw.read() == 0x1f && raw.read() == 0x8b;
      raw.reset();
      TarArchiveInputStream tar =
          new TarArchiveInputStream(
              zipped ? new BufferedInputStream(new GZIPInputStream(raw, 1 << 16), 1 << 16) : raw,
              "UTF-8");
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        String path = checked(entry.getName());
        // npm leaves links out too.
        boolean isPlain =
            entry.isFile()
                && !entry.isLink()
                && !entry.isSymbolicLink()
                && !entry.isFIFO()
                && !entry.isBlockDevice()
                && !entry.isCharacterDevice();
        if (isPlain && path.contains("/")) {
          Path written = write(path.substring(path.indexOf('/') + 1), tar);
          if ((entry.getMode() & 0b001_001_001) != 0) {
            written.toFile().setExecutable(true, false);
          }
        } else {
          count(entry.getSize());
        }
      }
    }
  }

  /** Unpacks what a jar has below a prefix. */
  public void jar(Path file, String prefix) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().startsWith(prefix) && !entry.isDirectory()) {
          try (InputStream in = zip.getInputStream(entry)) {
            write(checked(entry.getName().substring(prefix.length())), in);
          }
        }
      }
    }
  }

  /** The path without its empty parts and dots. It fails for one that any system could lead out. */
  public static String safe(String name) {
    List<String> parts = new ArrayList<>(List.of(name.split("[/\\\\]")));
    parts.removeIf(part -> part.isEmpty() || part.equals("."));
    boolean escapes = name.matches("(?s)[/\\\\].*|.*\\x00.*");
    for (String part : parts) {
      // Windows drops a name's last spaces, and takes a letter and a colon for a drive.
      escapes |= part.matches("(?s)\\.\\.[. ]*|[A-Za-z]:.*");
    }
    if (escapes) {
      throw new PackagerException(
          "its file " + SafeText.quote(name) + " would lie outside its folder",
          "Nothing of it was used. The library may be malicious: report it to its registry, and use another version.");
    }
    return String.join("/", parts);
  }

  private String checked(String name) {
    if (++entries > MOST_FILES) {
      throw new PackagerException(
          "it has more than " + MOST_FILES + " files",
          "If you trust it, install it into node_modules with npm.");
    }
    return safe(name);
  }

  private void count(long more) {
    bytes += more;
    limits.checkSize(bytes);
  }

  private Path write(String path, InputStream in) throws IOException {
    Path file = FileNames.resolve(folder, path);
    Path parent = requireNonNull(file.getParent());
    if (created.add(parent)) {
      Files.createDirectories(parent);
    }
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        count(read);
        out.write(buffer, 0, read);
      }
    }
    return file;
  }
}
