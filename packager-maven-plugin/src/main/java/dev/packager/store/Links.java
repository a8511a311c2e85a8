package dev.packager.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * Symbolic links, and junctions in their place: Windows lets few users make the first, and any user
 * the second. A junction leads only to a folder, and only by an absolute path.
 */
public final class Links {
  private Links() {}

  public static boolean mayBeJunctions() {
    return File.separatorChar == '\\';
  }

  public static boolean isLink(Path path) {
    try {
      BasicFileAttributes found =
          Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
      return found.isSymbolicLink() || (found.isDirectory() && found.isOther());
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Makes a link of either kind. It fails on a drive that has neither, such as a network's.
   *
   * @param target absolute, or from the link's folder
   */
  public static void create(Path place, Path target) throws IOException {
    try {
      Files.createSymbolicLink(place, target);
    } catch (IOException | UnsupportedOperationException e) {
      Path folder = place.resolveSibling(target).normalize();
      if (mayBeJunctions() && Files.isDirectory(folder)) {
        junction(place, folder).start().onExit().join();
      } else if (e instanceof IOException cause) {
        throw cause;
      }
    }
    // Wine reports success and makes nothing.
    if (!isLink(place)) {
      throw new IOException("no link can be made on this drive");
    }
  }

  /**
   * Java has no call for it. The paths go in variables, where cmd takes neither {@code &} nor
   * {@code %} for its own.
   */
  static ProcessBuilder junction(Path place, Path folder) {
    ProcessBuilder builder =
        new ProcessBuilder(
            "cmd.exe",
            "/d",
            "/v:off",
            "/c",
            "mklink",
            "/j",
            "\"%PACKAGER_LINK%\"",
            "\"%PACKAGER_TARGET%\"");
    builder.environment().put("PACKAGER_LINK", place.toString());
    builder.environment().put("PACKAGER_TARGET", folder.toString());
    return builder.redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD);
  }
}
