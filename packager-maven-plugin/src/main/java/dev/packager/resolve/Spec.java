package dev.packager.resolve;

import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a dependency comes from. */
sealed interface Spec {
  /** The spec as the user wrote it. */
  String text();

  /**
   * A package at an http or https address. It is locked and cached.
   *
   * @param asWritten where it is if the server minds the case of the user's name; often the same
   */
  record Remote(String text, URI url, URI asWritten) implements Spec {}

  /** A package on this machine. It is read as it is now. */
  record Local(String text, Path file) implements Spec {}

  /** Reads a URL, {@code user/repo:ref} or {@code file:path}; a path starts from {@code base}. */
  static Spec parse(String text, String pagesUrl, Path base) {
    if (isAddress(text)) {
      return address(text, text, base);
    }
    Matcher parts =
        Pattern.compile("(\\w[\\w-]*)/([\\w.-]+):([^\\x00-\\x20\\x7f~^:?*\\[\\\\]+)").matcher(text);
    if (!parts.matches()
        || text.contains("..")
        || parts.group(2).equals(".")
        || ("/" + parts.group(3) + "/").matches(".*/[./].*")) {
      throw new PackagerException(
          "this is not a dependency spec",
          "Write <user>/<repo>:<ref>, such as distri/ajax:v0.1.4; or an http(s) URL; or"
              + " file:<path>.");
    }
    String user = parts.group(1);
    String url = expand(pagesUrl, user.toLowerCase(Locale.ROOT), parts.group(2), parts.group(3));
    if (!isAddress(url) || url.contains("{")) {
      throw new PackagerException(
          "pagesUrl gives " + SafeText.redact(url) + ", which is not a URL",
          "Set <pagesUrl> (-Dpackager.pagesUrl) to a URL with {user}, {repo} and {ref}, such as"
              + " https://{user}.github.io/{repo}/{ref}.json.");
    }
    Spec lower = address(text, url, base);
    Spec own = address(text, expand(pagesUrl, user, parts.group(2), parts.group(3)), base);
    if (lower instanceof Remote first && own instanceof Remote second) {
      return new Remote(text, first.url(), second.url());
    }
    return lower instanceof Local first
            && own instanceof Local second
            && !Files.exists(first.file())
            && Files.exists(second.file())
        ? own
        : lower;
  }

  private static boolean isAddress(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    return lower.startsWith("http://") || lower.startsWith("https://") || lower.startsWith("file:");
  }

  private static String expand(String pagesUrl, String user, String repo, String ref) {
    // GitHub serves the repository user.github.io at the root of that host.
    String template =
        repo.equalsIgnoreCase(user + ".github.io")
            ? pagesUrl.replace("{user}.github.io/{repo}/", "{user}.github.io/")
            : pagesUrl;
    return template
        .replace("{user}", user)
        .replace("{repo}", repo)
        .replace("{ref}", PackagePaths.toUrl(ref));
  }

  private static Spec address(String text, String address, Path base) {
    return address.regionMatches(true, 0, "file:", 0, 5)
        ? new Local(text, file(address.substring(5), base))
        : new Remote(text, url(address), url(address));
  }

  private static Path file(String path, Path base) {
    try {
      return path.startsWith("///")
          ? Path.of(URI.create(URI.create("file:" + path.replace(" ", "%20")).toASCIIString()))
          : base.resolve(path).normalize();
    } catch (IllegalArgumentException e) {
      throw new PackagerException(
          "this is not a path: " + e.getMessage(), "Write a path such as file:../lib/lib.json.");
    }
  }

  private static URI url(String address) {
    String remedy = "Write a URL such as https://example.org/charts/v2.json.";
    URI url;
    try {
      url = new URI(new URI(address.split("#", 2)[0].replace(" ", "%20")).toASCIIString());
    } catch (URISyntaxException e) {
      throw new PackagerException("this is not a URL: " + e.getReason(), remedy);
    }
    if (url.getRawAuthority() != null && url.getRawAuthority().contains("@")) {
      throw new PackagerException(
          "a URL with credentials would put them in packager.lock",
          "Move them to a <server> in settings.xml whose <id> is the host.");
    }
    if (url.getHost() == null || url.getPort() > 65535) {
      throw new PackagerException("this URL has no valid host and port", remedy);
    }
    return url;
  }
}
