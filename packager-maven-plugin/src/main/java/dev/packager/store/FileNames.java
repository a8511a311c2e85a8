package dev.packager.store;

import dev.packager.model.PackagePaths;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;

/**
 * File names as UTF-8 whatever the locale. Under {@code LANG=C} Java turns a non-ASCII name into
 * question marks, but a URI still carries its bytes.
 */
public final class FileNames {
  private FileNames() {}

  /** The last part of a path, composed (NFC), since macOS may hand it over decomposed. */
  public static String name(Path file) {
    String name = String.valueOf(file.getFileName());
    if (isAscii(name)) {
      return name;
    }
    String path = file.toUri().getPath();
    String exact =
        PackagePaths.name(path.endsWith("/") ? path.substring(0, path.length() - 1) : path);
    return Normalizer.normalize(exact, Normalizer.Form.NFC);
  }

  /** The file at a slash-separated path, which is from a folder unless it is absolute. */
  public static Path resolve(Path folder, String path) {
    // On Windows no locale comes between Java and a name.
    if (isAscii(path) || File.separatorChar == '\\') {
      return folder.resolve(path);
    } else if (path.startsWith("/")) {
      return absolute(path);
    }
    String base = folder.toUri().toASCIIString();
    return Path.of(URI.create(base + (base.endsWith("/") ? "" : "/") + PackagePaths.toUrl(path)));
  }

  /** The file at an absolute path that another program has given. */
  public static Path absolute(String path) {
    return isAscii(path) || !path.startsWith("/")
        ? Path.of(path)
        : resolve(Path.of("/"), path.substring(1));
  }

  /** The slash-separated path from a folder to a file. */
  public static String relative(Path folder, Path file) {
    boolean sameDrive = Objects.equals(folder.getRoot(), file.getRoot());
    return (sameDrive ? folder.relativize(file) : file).toString().replace(File.separatorChar, '/');
  }

  /** Follows a slash-separated reference from a relative folder. The result may start with "..". */
  public static String follow(String folder, String reference) {
    Deque<String> parts = new ArrayDeque<>();
    for (String part : (folder + "/" + reference).split("/")) {
      if (part.equals("..") && !parts.isEmpty() && !parts.getLast().equals("..")) {
        parts.removeLast();
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    return reference.startsWith("/")
            || (reference.startsWith(":", 1) && reference.matches("[A-Za-z].*"))
        ? reference
        : String.join("/", parts);
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 126 || text.charAt(i) == '?') {
        return false;
      }
    }
    return true;
  }

  /** The names in a folder, in no order; none if it is missing or cannot be read. */
  public static List<String> in(Path folder) {
    String[] names = folder.toFile().list();
    return names == null ? List.of() : List.of(names);
  }
}
