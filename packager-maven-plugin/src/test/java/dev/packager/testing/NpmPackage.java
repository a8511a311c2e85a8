package dev.packager.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** A small npm library of a test's own. */
public record NpmPackage(
    String name, String version, Map<String, Object> manifest, byte[] tarball) {
  /**
   * Makes one from {@code name@version}, more fields of its package.json in single quotes, and
   * alternating paths and texts. With no files, it exports its name, its version and what it needs.
   */
  public static NpmPackage of(String id, String fields, String... files) {
    int at = id.lastIndexOf('@');
    Map<String, Object> manifest =
        Json.object("name", id.substring(0, at), "version", id.substring(at + 1));
    manifest.putAll(json("{" + fields + "}"));
    List<String> all = new ArrayList<>(List.of("package.json", Json.text(manifest)));
    all.addAll(
        List.of(files.length > 0 ? files : new String[] {"index.js", describing(id, manifest)}));
    Content tar =
        out -> {
          try (TarArchiveOutputStream archive = archive(out)) {
            for (int i = 0; i < all.size(); i += 2) {
              add(
                  archive,
                  new TarArchiveEntry("package/" + all.get(i), true),
                  all.get(i + 1).getBytes(UTF_8));
            }
          }
        };
    return new NpmPackage(id.substring(0, at), id.substring(at + 1), manifest, tar.bytes());
  }

  private static String describing(String id, Map<String, Object> manifest) {
    List<String> needs = new ArrayList<>();
    for (String list : List.of("dependencies", "peerDependencies")) {
      Json.asMap(manifest.get(list)).keySet().forEach(name -> needs.add("require('" + name + "')"));
    }
    return "module.exports = '"
        + id
        + "'"
        + (needs.isEmpty() ? "" : " + '(' + " + needs + " + ')'")
        + ";";
  }

  /** Parses an object that is written with single quotes. */
  public static Map<String, Object> json(String text) {
    try {
      return Json.asMap(Json.parse(text.replace('\'', '"')));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static TarArchiveOutputStream archive(OutputStream out) throws IOException {
    TarArchiveOutputStream archive = new TarArchiveOutputStream(new GZIPOutputStream(out), "UTF-8");
    archive.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
    return archive;
  }

  public static void add(TarArchiveOutputStream archive, TarArchiveEntry entry, byte[] bytes)
      throws IOException {
    entry.setSize(bytes.length);
    entry.setModTime(0);
    archive.putArchiveEntry(entry);
    archive.write(bytes);
    archive.closeArchiveEntry();
  }

  public NpmPackage withTarball(byte[] other) {
    return new NpmPackage(name, version, manifest, other);
  }

  public String integrity() {
    try {
      return "sha512-"
          + Base64.getEncoder()
              .encodeToString(MessageDigest.getInstance("SHA-512").digest(tarball));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Its tarball's path at a registry. */
  public String path() {
    return "/" + name + "/-/" + PackagePaths.name(name) + "-" + version + ".tgz";
  }
}
