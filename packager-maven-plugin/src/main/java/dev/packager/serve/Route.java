package dev.packager.serve;

import dev.packager.model.PackagePaths;
import java.util.List;
import java.util.Set;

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
