package dev.packager.site.docs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gives each file its place in the docs folder, and leads links there. */
final class SiteMap {
  static final String INDEX = "index.html";
  static final String STYLE = "docs.css";
  static final String SCRIPT = "demo.js";

  private static final String PUBLIC = "src/main/public/";
  private static final Set<String> SCHEMES = Set.of("http", "https", "mailto", "tel", "ftp");

  private final Map<String, SourceFile> byOrigin = new TreeMap<>();
  private final Map<String, SourceFile> byPath = new HashMap<>();
  private final Map<String, String> places = new HashMap<>();
  private final Set<String> taken = new HashSet<>(List.of(INDEX, STYLE, SCRIPT));
  private final List<SourceFile> documents = new ArrayList<>();
  private final List<SourceFile> linked = new ArrayList<>();

  SiteMap(List<SourceFile> files) {
    boolean hasDocuments = false;
    for (SourceFile file : files) {
      hasDocuments |= isDocument(file);
    }
    if (!hasDocuments) {
      return;
    }
    for (SourceFile file : files) {
      byOrigin.put(file.origin(), file);
    }
    SourceFile home = null;
    for (SourceFile file : byOrigin.values()) {
      byPath.putIfAbsent(file.path(), file);
      if (isDocument(file)) {
        documents.add(file);
        boolean nearer = home == null || file.origin().length() < home.origin().length();
        if (nearer && isReadme(file) && !file.path().contains("/")) {
          home = file;
        }
      }
    }
    if (home != null) {
      SourceFile first = home;
      documents.removeIf(file -> file.origin().equals(first.origin()));
      documents.add(0, home);
      places.put(home.origin(), INDEX);
    }
    for (SourceFile document : documents) {
      pathOf(document);
    }
  }

  /** The Markdown and literate files, the README first. */
  List<SourceFile> documents() {
    return documents;
  }

  /** The other files that {@link #link} has led to. */
  List<SourceFile> linked() {
    return linked;
  }

  /** Whether the file is published as it is, and not as a page. */
  static boolean isCopied(SourceFile file) {
    return file.binary() || MediaTypes.isAsset(file.path());
  }

  /** The language of a literate file's code, or empty for any other file. */
  static String literateLanguage(String path) {
    if (PackagePaths.extension(path).equals("litcoffee")) {
      return "coffee";
    }
    String inner = PackagePaths.extension(PackagePaths.withoutExtension(path));
    return Highlighter.knows(inner) ? inner : "";
  }

  static boolean isDocument(SourceFile file) {
    return switch (PackagePaths.extension(file.path())) {
      case "md", "markdown", "litcoffee" -> !file.binary();
      default -> false;
    };
  }

  private static boolean isReadme(SourceFile file) {
    return PackagePaths.name(stem(file.path())).equalsIgnoreCase("readme");
  }

  private static String stem(String path) {
    String stem = PackagePaths.withoutExtension(path);
    return Highlighter.knows(PackagePaths.extension(stem))
        ? PackagePaths.withoutExtension(stem)
        : stem;
  }

  /** The file's path in the docs folder. */
  String pathOf(SourceFile file) {
    String place = places.get(file.origin());
    if (place != null) {
      return place;
    }
    String path = file.path();
    if (isDocument(file)) {
      String folder = path.substring(0, path.lastIndexOf('/') + 1);
      place = isReadme(file) ? folder + INDEX : stem(path) + ".html";
    } else {
      place = isCopied(file) ? path : path + ".html";
      linked.add(file);
    }
    // Names that differ only in case are one file on Windows and macOS.
    String extension = isCopied(file) ? PackagePaths.extension(path) : "html";
    for (int n = 1; !taken.add(place.toLowerCase(Locale.ROOT)); n++) {
      place = path + (n == 1 ? "" : "-" + n) + "." + extension;
    }
    places.put(file.origin(), place);
    return place;
  }

  /** Where a link written in a document leads from that document's page. */
  String link(SourceFile from, String destination) {
    int end = 0;
    while (end < destination.length() && "?#".indexOf(destination.charAt(end)) < 0) {
      end++;
    }
    String address = destination.substring(0, end);
    int colon = address.indexOf(':');
    if (colon >= 0 && address.lastIndexOf('/', colon) < 0) {
      String scheme = address.substring(0, colon).toLowerCase(Locale.ROOT);
      return SCHEMES.contains(scheme) || address.startsWith("data:image/") ? destination : "#";
    }
    String place =
        address.isEmpty() || address.startsWith("//") ? null : find(from, decode(address));
    if (place == null) {
      return destination;
    }
    String relative = PackagePaths.relative(PackagePaths.folder(pathOf(from)), place);
    return PackagePaths.toUrl(relative) + destination.substring(end);
  }

  private @Nullable String find(SourceFile from, String reference) {
    String origin = PackagePaths.resolve(PackagePaths.folder(from.origin()), reference);
    if (origin != null && origin.startsWith(PUBLIC)) {
      return "../" + origin.substring(PUBLIC.length());
    }
    SourceFile file = lookUp(byOrigin, origin);
    if (file == null) {
      file = lookUp(byPath, PackagePaths.resolve(PackagePaths.folder(from.path()), reference));
    }
    return file == null ? null : pathOf(file);
  }

  /** Finds a file by its name, a folder by its README, and a document by its module's name. */
  private @Nullable SourceFile lookUp(Map<String, SourceFile> files, @Nullable String path) {
    if (path == null) {
      return null;
    }
    SourceFile file =
        files.getOrDefault(path, files.get(path.isEmpty() ? "README.md" : path + "/README.md"));
    if (file != null) {
      return file;
    }
    for (SourceFile document : documents) {
      if (stem(document.origin()).equals(path)) {
        return document;
      }
    }
    return null;
  }

  static String decode(String address) {
    try {
      return URLDecoder.decode(address.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException bareSign) {
      return address;
    }
  }
}
