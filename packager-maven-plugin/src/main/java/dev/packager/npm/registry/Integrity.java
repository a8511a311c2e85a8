package dev.packager.npm.registry;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.Content;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The hash that a tarball must have: the strongest in a Subresource Integrity value. */
public record Integrity(String algorithm, List<String> hashes) {
  /** Null if the text has no hash that we know. */
  public static @Nullable Integrity parse(String text) {
    for (String algorithm : List.of("sha512", "sha384", "sha256", "sha1")) {
      List<String> hashes = new ArrayList<>();
      for (String word : text.split("\\s+")) {
        if (word.startsWith(algorithm + "-")) {
          hashes.add(word.replaceFirst("\\?.*", ""));
        }
      }
      if (!hashes.isEmpty()) {
        return new Integrity(algorithm, hashes);
      }
    }
    return null;
  }

  /** Old libraries and locks have only a SHA-1, in hex. Empty if the text is none. */
  public static String ofSha1(String hex) {
    return hex.matches("\\p{XDigit}{40}")
        ? "sha1-" + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(hex))
        : "";
  }

  /** What a registry gives for one version. */
  public static String published(JsonNode version) {
    return version
        .path("dist")
        .path("integrity")
        .asText(ofSha1(version.path("dist").path("shasum").asText()));
  }

  /** Fails unless the file has the hash. */
  public void check(Path file, String expectedBy) throws IOException {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-" + algorithm.substring("sha".length()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has " + algorithm, e);
    }
    Content.of(file).writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
    String actual = algorithm + "-" + Base64.getEncoder().encodeToString(digest.digest());
    if (!hashes.contains(actual)) {
      throw new PackagerException(
          "its tarball does not have the checksum that " + expectedBy + " gives",
          "expected: "
              + SafeText.printable(hashes.get(0))
              + "\nreceived: "
              + actual
              + "\nNothing of it was used. Check the registry and any proxy on the way; if the library was republished, lock it again.");
    }
  }
}
