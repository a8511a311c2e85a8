package dev.packager.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.tool.GitUrl;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;

/** Takes credentials out of what git and the server say, before anyone sees it. */
final class Secrets {
  private static final String HIDDEN = "***";

  private final List<String> known = new ArrayList<>();

  void addFrom(GitUrl url) {
    String[] parts = url.userInfo().split(":", 2);
    if (url.isHttp() || parts.length == 2) {
      for (String part : parts) {
        // Either part may be the token, but a name that the address shows anyway is none.
        if (!url.toString().contains(part)) {
          known.add(part);
          known.add(GitUrl.decode(part));
        }
      }
    }
  }

  void addLogin(String user, String password) {
    known.add(password);
    known.add(Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8)));
  }

  /** Adds the last word of a header, as in {@code Authorization: basic dXNlcjpwYXNz}. */
  void addHeader(String header) {
    String word = header.replaceFirst(".*[\\s:]", "");
    if (header.matches("(?i)[^:]*(auth|token|key|secret|cookie).*")) {
      known.add(word);
    }
    if (header.matches("(?i).*\\bbasic +([a-z0-9+/]{4})*([a-z0-9+/]{2}==|[a-z0-9+/]{3}=)?")) {
      known.add(new String(Base64.getDecoder().decode(word), UTF_8).replaceFirst("[^:]*:", ""));
    }
  }

  String hide(String text) {
    known.sort(Comparator.comparingInt(String::length).reversed());
    String shown = text;
    for (String secret : known) {
      shown = secret.isEmpty() ? shown : shown.replace(secret, HIDDEN);
    }
    return shown
        .replaceAll("(?i)(https?://)[^/\\s]*@", "$1" + HIDDEN + "@")
        .replaceAll("(?i)(authorization: *).*", "$1" + HIDDEN);
  }
}
