package dev.packager.serve;

import dev.packager.model.PackagePaths;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What GitHub Pages would answer for a path.
 *
 * @param target the file to send, or the path to redirect to; empty when there is nothing
 */
record Route(Kind kind, String target) {
  enum Kind {
    FILE,
    REDIRECT,
    MISSING
  }

  /**
   * The same for a file that a server's page links to, which may be below a context path, and have
   * Spring's hash or a session's id in its name.
   *
   * @param isTheirs whether the server has a file of its own at a path
   */
  static Route belowAnyPath(String requestPath, Set<String> files, Predicate<String> isTheirs) {
    String path =
        requestPath
            .replaceFirst(";jsessionid=.*", "")
            .replaceFirst("-\\p{XDigit}{32}(?=\\.\\w+$)", "");
    // Any other name, such as logo.png, may well be that of an upload.
    boolean isBuilt =
        path.matches("(?s)(?!.*/webjars/).*(\\.(m?js|css|map)|[.-]\\p{XDigit}{6,}\\.\\w+)");
    for (int at = path.indexOf('/'); isBuilt && at >= 0; at = path.indexOf('/', at + 1)) {
      String rest = path.substring(at + 1);
      if (files.contains(rest)) {
        return new Route(Kind.FILE, rest);
      }
      isBuilt = !isTheirs.test(rest);
    }
    Route exact = of(path, files);
    return exact.target().endsWith(".html") && !path.matches("(?s).*(/|\\.html)")
        ? new Route(Kind.MISSING, "")
        : exact;
  }

  /** Finds a request's decoded path among the site's files. Letter case counts. */
  static Route of(String requestPath, Set<String> files) {
    String path = PackagePaths.resolve("", requestPath);
    if (path == null) {
      return new Route(Kind.MISSING, "");
    }
    String index = path.isEmpty() ? "index.html" : path + "/index.html";
    boolean isFolder = path.isEmpty() || requestPath.endsWith("/");
    for (String file : isFolder ? List.of(index) : List.of(path, path + ".html")) {
      if (files.contains(file)) {
        return new Route(Kind.FILE, file);
      }
    }
    return files.contains(index)
        ? new Route(Kind.REDIRECT, "/" + PackagePaths.toUrl(path) + "/")
        : new Route(Kind.MISSING, "");
  }
}
