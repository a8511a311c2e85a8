package dev.packager.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.Releases;
import dev.packager.model.SafeText;
import dev.packager.npm.disk.ArchiveExtractor;
import dev.packager.store.Sha256;
import dev.packager.tool.Platform;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.HttpFailure;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A server with the layout of Node.js's own distribution.
 *
 * @param platform as in the names of its archives, such as {@code linux-x64}
 */
record NodeMirror(String url, String platform, Http http) {
  /** The release for a project that leaves the choice to us, and the name of its line. */
  static final String PINNED = "24.15.0";

  static final String PINNED_LTS = "Krypton";

  /** Its SHA-256 hashes, which no mirror can change. */
  private static final Map<String, String> HASHES =
      Map.of(
          "darwin-arm64", "372331b969779ab5d15b949884fc6eaf88d5afe87bde8ba881d6400b9100ffc4",
          "darwin-x64", "ffd5ee293467927f3ee731a553eb88fd1f48cf74eebc2d74a6babe4af228673b",
          "linux-arm64", "73afc234d558c24919875f51c2d1ea002a2ada4ea6f83601a383869fefa64eed",
          "linux-x64", "44836872d9aec49f1e6b52a9a922872db9a2b02d235a616a5681b6a85fec8d89",
          "win-arm64", "c9eb7402eda26e2ba7e44b6727fc85a8de56c5095b1f71ebd3062892211aa116",
          "win-x64", "cc5149eabd53779ce1e7bdc5401643622d0c7e6800ade18928a767e940bb0e62");

  static final Comparator<String> NEWEST_FIRST = Collections.reverseOrder(Releases::compare);

  private static final String ELSE = "Or put a suitable Node.js on the PATH.";

  static String platform(Platform machine, boolean isMusl) {
    return machine
            .npmName()
            .replace("win32-", "win-")
            .replace("-ia32", "-x86")
            .replace("-ppc64", "-ppc64le")
        + (isMusl ? "-musl" : "");
  }

  /** The releases, newest first, each with the name of its line of long-term support or empty. */
  SortedMap<String, String> releases() {
    byte[] index = text("index.json");
    SortedMap<String, String> releases = new TreeMap<>(NEWEST_FIRST);
    try {
      for (Object each : Json.asList(Json.parse(new String(index, UTF_8)))) {
        String version = Json.asString(Json.asMap(each).get("version"), "");
        if (version.matches("v\\d+\\.\\d+\\.\\d+")) {
          releases.put(version.substring(1), Json.asString(Json.asMap(each).get("lts"), ""));
        }
      }
    } catch (Json.SyntaxException e) {
      throw new NodeUnavailableException(
          SafeText.url(locate("index.json")) + " is not a list of Node.js releases",
          "Check <nodeMirror>, and whether a proxy needs credentials. " + ELSE);
    }
    return releases;
  }

  /**
   * Downloads a release, holds it to its checksum, and unpacks it into a new folder.
   *
   * @param download where its archive is kept meanwhile
   * @return false if the mirror lacks the release
   */
  boolean fetch(String version, Path download, Path folder) throws IOException {
    // Node.js has been built for Apple's own processors since 16; Rosetta runs the older ones.
    String kind =
        platform.equals("darwin-arm64") && Releases.compare(version, "16") < 0
            ? "darwin-x64"
            : platform;
    String name = "node-v" + version + "-" + kind;
    String archive = name + (kind.startsWith("win-") ? ".zip" : ".tar.gz");
    String expected = version.equals(PINNED) ? HASHES.get(kind) : null;
    URI address = locate("v" + version + "/" + archive);
    http.log().info("Fetching Node.js " + version + " from " + SafeText.url(locate("")));
    if (!save(address, download)) {
      return false;
    }
    if (expected == null) {
      String sums = new String(text("v" + version + "/SHASUMS256.txt"), UTF_8);
      Matcher line =
          Pattern.compile("(?m)^(\\p{XDigit}{64}) [ *]" + Pattern.quote(archive) + "\\s*$")
              .matcher(sums);
      expected =
          line.find()
              ? line.group(1).toLowerCase(Locale.ROOT)
              : "(SHASUMS256.txt does not list it)";
    }
    String actual = Sha256.of(Content.of(download));
    if (!actual.equals(expected)) {
      throw new PackagerException(
          SafeText.url(address) + " does not have the checksum of Node.js " + version,
          "expected: "
              + expected
              + "\nreceived: "
              + actual
              + "\nNothing of it was used. Check <nodeMirror>, and any proxy on the way.");
    }
    ArchiveExtractor extractor = new ArchiveExtractor(folder, http.limits());
    if (archive.endsWith(".zip")) {
      extractor.jar(download, name + "/");
    } else {
      extractor.tarball(download);
    }
    return true;
  }

  private boolean save(URI address, Path file) {
    try {
      http.retrying(address, () -> http.save(address, file, bytes -> {}));
      return true;
    } catch (HttpFailure e) {
      if (e.status == 404) {
        return false;
      } else if (e.reason.contains("cut short") && file.toFile().length() > 0) {
        throw new PackagerException(
            "cannot get " + SafeText.url(address) + ": " + e.reason,
            "Nothing of it was used. " + e.remedy);
      }
      throw unavailable(address, e);
    }
  }

  private byte[] text(String path) {
    URI address = locate(path);
    Content body = out -> http.get(address, out, bytes -> {});
    try {
      return http.retrying(address, body::bytes);
    } catch (HttpFailure e) {
      throw unavailable(address, e);
    }
  }

  private static NodeUnavailableException unavailable(URI address, HttpFailure failure) {
    return new NodeUnavailableException(
        "cannot get " + SafeText.url(address) + ": " + failure.reason,
        (failure.status == 404 ? "" : failure.remedy + "\n")
            + "Set <nodeMirror> to a mirror of Node.js that this machine can reach. "
            + ELSE);
  }

  NodeUnavailableException lacks(NodeVersion wanted) {
    return new NodeUnavailableException(
        SafeText.url(locate("")) + " has no " + wanted + " for " + platform,
        platform.endsWith("-musl")
            ? "This Linux has musl, as Alpine does. Install its own Node.js (apk add nodejs npm), or set <nodeMirror> to a mirror with builds for musl."
            : "Choose another version with <nodeVersion>, or another <nodeMirror>. " + ELSE);
  }

  private URI locate(String path) {
    try {
      URI address = new URI(url.strip().replaceFirst("/*$", "/") + path);
      if (address.getHost() != null
          && String.valueOf(address.getScheme()).matches("https?")
          && address.getPort() <= 65535) {
        return address;
      }
    } catch (URISyntaxException e) {
      // The message below says it, without any password in the text.
    }
    throw new PackagerException(
        SafeText.quote(SafeText.redact(url)) + " is not an http or https URL",
        "Correct <nodeMirror> or -Dpackager.nodeMirror.");
  }
}
