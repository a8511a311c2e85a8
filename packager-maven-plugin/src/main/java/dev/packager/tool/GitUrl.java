package dev.packager.tool;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URL;
import java.net.URLDecoder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A remote's address in any form that git takes. It may hold a password: show only its string. */
public final class GitUrl {
  private static final Pattern URL =
      Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*)://(?:(.*)@)?([^/@]*)(/[^@]*)?");
  private static final Pattern PATH_WITH_AT =
      Pattern.compile("([A-Za-z][A-Za-z0-9+.-]*)://(?:([^/]*)@)?([^/@:]*(?::\\d+)?)(/.*)");
  private static final Pattern SCP = Pattern.compile("(?:([^/@]*)@)?([^/\\\\:]{2,}):(.*)");

  private final String text;
  private final String scheme;
  private final String userInfo;
  private final String authority;
  private final String path;

  private GitUrl(
      String text,
      String scheme,
      @Nullable String userInfo,
      String authority,
      @Nullable String path) {
    this.text = text;
    this.scheme = scheme.toLowerCase(Locale.ROOT);
    this.userInfo = userInfo == null ? "" : userInfo;
    this.authority = authority;
    this.path = path == null ? "" : path;
  }

  public static GitUrl of(String text) {
    // An @ after a slash is part of the path, unless what precedes it can only be a password.
    for (Pattern form : List.of(PATH_WITH_AT, URL)) {
      Matcher url = form.matcher(text);
      if (url.matches()) {
        return new GitUrl(text, url.group(1), url.group(2), url.group(3), url.group(4));
      }
    }
    Matcher scp = SCP.matcher(text);
    return scp.matches()
        ? new GitUrl(text, "ssh", scp.group(1), scp.group(2), scp.group(3))
        : new GitUrl(text, "", "", "", text);
  }

  public boolean isHttp() {
    return scheme.equals("http") || scheme.equals("https");
  }

  public boolean isSsh() {
    return scheme.contains("ssh");
  }

  /** The host in lower case, without a port; empty for a folder. */
  public String host() {
    return authority.replaceFirst(":\\d*$", "").toLowerCase(Locale.ROOT);
  }

  /** The scheme, host and port. */
  public String origin() {
    return scheme + "://" + authority;
  }

  /** What precedes the {@code @}, still percent-encoded, or empty. */
  public String userInfo() {
    return userInfo;
  }

  /** The folder on this machine that the address names, if it names one. */
  public Optional<Path> folder(Path base) {
    try {
      if (scheme.equals("file")) {
        return Optional.of(
            base.resolve(decode(authority + path).replaceFirst("^/(?=[A-Za-z]:)", "")));
      }
      return scheme.isEmpty() ? Optional.of(base.resolve(path)) : Optional.empty();
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** Undoes percent-encoding as git does: a stray percent sign and a plus stay as they are. */
  public static String decode(String encoded) {
    return URLDecoder.decode(
        encoded.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  /** {@code user/repo}; empty for a folder, whose path must not get into a package. */
  public String repository() {
    if (scheme.isEmpty() || scheme.equals("file")) {
      return "";
    }
    String[] parts =
        path.replaceFirst("[?#].*", "").replaceAll("^/+|/?(\\.git)?/*$", "").split("/");
    return parts.length < 2 ? "" : parts[parts.length - 2] + "/" + parts[parts.length - 1];
  }

  /** The address as it was written, password and all. */
  public String withCredentials() {
    return text;
  }

  /** The address without its credentials. An SSH user name is not one. */
  @Override
  public String toString() {
    if (userInfo.isEmpty() || (isSsh() && !userInfo.contains(":"))) {
      return text;
    }
    return text.contains("://") ? origin() + path : authority + ":" + path;
  }
}
