package dev.packager.publish;

import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import java.util.ArrayList;
import java.util.List;

/** The rules for paths on the published branch. */
final class BranchPaths {
  static final String CNAME = "CNAME";
  static final String NO_JEKYLL = ".nojekyll";
  static final String NOT_FOUND = "404.html";
  static final String RECORD = ".packager-files.json";

  private BranchPaths() {}

  /** Files that serve the whole branch, so that no ref owns them and none removes them. */
  static boolean isShared(String path) {
    return path.equals(CNAME) || path.equals(NO_JEKYLL) || path.equals(RECORD);
  }

  /** Whether the path stays inside the branch, and git can check it out. */
  static boolean isValid(String path) {
    String parts = "/" + path + "/";
    // The pattern is slow to start, and this runs for every file of every ref.
    return !parts.contains("//")
        && path.indexOf('\0') < 0
        && !(parts.contains("/.") && parts.matches("(?is).*/(\\.|\\.\\.|\\.git)/.*"));
  }

  /** The {@code path} parameter as a prefix: empty, or ending in a slash. */
  static String folder(String parameter) {
    String path = parameter.strip().replace('\\', '/').replaceAll("^(\\.?/)+|/+$", "");
    if (path.isEmpty() || path.equals(".")) {
      return "";
    }
    if (!isValid(path) || isShared(path.split("/")[0])) {
      throw new PackagerException(
          Json.quote(parameter) + " cannot be a folder of the published branch",
          "Set <path> to a relative folder, such as admin or apps/admin.");
    }
    return path + "/";
  }

  /** The folders that lead to a path, outermost first and with no slash at the end. */
  static List<String> parents(String path) {
    List<String> folders = new ArrayList<>();
    for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
      folders.add(path.substring(0, slash));
    }
    return folders;
  }

  /** The path as {@code git fast-import} reads it. */
  static String quote(String path) {
    return '"' + path.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }
}
