package dev.packager.model;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Requests that the development server passes on to another.
 *
 * @param path what they start with; or, if it starts with a caret, a regular expression
 * @param changesOrigin whether the other server sees its own name in {@code Host}
 * @param isSecure whether its certificate is checked
 * @param rewrite what is replaced in the path, in order
 * @param isFallback whether it takes only what is no navigation and no file of the site
 */
public record ProxyRoute(
    String path,
    URI target,
    boolean changesOrigin,
    boolean isSecure,
    Map<String, String> headers,
    List<Replacement> rewrite,
    boolean isFallback) {
  /** As JavaScript's {@code replace}. */
  public record Replacement(Pattern pattern, String text, boolean isGlobal) {}

  /** Takes a path with its query. */
  public boolean takes(String request) {
    return path.startsWith("^")
        ? Pattern.compile(path).matcher(request).find()
        : request.startsWith(path);
  }

  /** What is asked of the other server for a path with its query. */
  public String forwarded(String request) {
    String result = request;
    for (Replacement step : rewrite) {
      Matcher found = step.pattern().matcher(result);
      Function<MatchResult, String> text =
          match -> Matcher.quoteReplacement(Alias.filled(step.text(), match));
      result = step.isGlobal() ? found.replaceAll(text) : found.replaceFirst(text);
    }
    String whole =
        target.getRawPath().replaceFirst("/$", "")
            + (result.matches("(?s)([/?].*)?") ? "" : "/")
            + result;
    return whole.startsWith("/") ? whole : "/" + whole;
  }

  /** A path of the other server without the target's own, such as a context path. */
  public String ownPath(String theirs) {
    String prefix = target.getRawPath().replaceFirst("/$", "");
    return prefix.isEmpty() || !rewrite.isEmpty()
        ? theirs
        : theirs.replaceFirst("^" + Pattern.quote(prefix) + "(/+|(?=[?#;])|$)", "/");
  }

  public boolean isTls() {
    return target.getScheme().matches("(?i)https|wss");
  }

  public int port() {
    return target.getPort() >= 0 ? target.getPort() : isTls() ? 443 : 80;
  }

  /** As in {@code Host}. */
  public String authority() {
    return target.getHost() + (target.getPort() < 0 ? "" : ":" + target.getPort());
  }

  public String origin() {
    return (isTls() ? "https://" : "http://") + authority();
  }
}
