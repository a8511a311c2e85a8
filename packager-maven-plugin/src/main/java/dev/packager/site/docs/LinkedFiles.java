package dev.packager.site.docs;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.store.FileNames;
import dev.packager.tool.Git;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the Markdown files, licences and images that a README links to outside the sources. It runs
 * in every build, also when nothing has changed, so it scans the text and loads no parser.
 */
public final class LinkedFiles {
  private static final String DELIMITERS = "()<>\"' \t\n#?=";

  private LinkedFiles() {}

  /**
   * Follows links from the README, and on from the documents that they lead to. Files that git
   * ignores, and files outside the project, are never taken.
   *
   * @param base the README's folder
   * @param skipped folders whose files reach the site in another way
   */
  public static List<SourceFile> of(Path base, SourceFile readme, List<Path> skipped) {
    List<SourceFile> found = new ArrayList<>(List.of(readme));
    Set<String> seen = new HashSet<>(List.of(readme.origin()));
    Set<String> ignored = null;
    for (int i = 0; i < found.size(); i++) {
      for (String origin : references(found.get(i))) {
        Path file = seen.add(origin) ? find(base, origin, skipped) : null;
        if (file != null) {
          ignored = ignored == null ? Git.ignored(base).orElse(Set.of()) : ignored;
          if (!Git.covers(ignored, origin)) {
            found.add(read(file, origin));
          }
        }
      }
    }
    return found.subList(1, found.size());
  }

  private static List<String> references(SourceFile document) {
    List<String> origins = new ArrayList<>();
    String text = document.binary() || isLicense(document.origin()) ? "" : document.text();
    for (String opening : List.of("](", "]: ", "src=\"", "href=\"")) {
      for (int at = text.indexOf(opening); at >= 0; at = text.indexOf(opening, at + 1)) {
        int start = at + opening.length();
        int end = start;
        while (end < text.length() && DELIMITERS.indexOf(text.charAt(end)) < 0) {
          end++;
        }
        String reference = SiteMap.decode(text.substring(start, end));
        String origin = PackagePaths.resolve(PackagePaths.folder(document.origin()), reference);
        if (origin != null && !origin.contains(":") && mayTake(origin)) {
          origins.add(origin);
        }
      }
    }
    return origins;
  }

  /** Whether a file is of a kind that a link brings into the docs. */
  public static boolean mayTake(String path) {
    return isMarkdown(path) || isLicense(path) || MediaTypes.isAsset(path);
  }

  private static boolean isMarkdown(String origin) {
    return PackagePaths.extension(origin).equals("md");
  }

  private static boolean isLicense(String origin) {
    return PackagePaths.name(origin).matches("(?i)(LICEN[CS]E|COPYING|NOTICE)(-\\w+)?(\\.txt)?");
  }

  private static @Nullable Path find(Path base, String origin, List<Path> skipped) {
    try {
      Path file = FileNames.resolve(base, origin);
      for (Path folder : skipped) {
        if (file.startsWith(folder)) {
          return null;
        }
      }
      // Equal only if no symbolic link is on the way, and the letter case is exact.
      return Files.isRegularFile(file)
              && FileNames.relative(base.toRealPath(), file.toRealPath()).equals(origin)
          ? file
          : null;
    } catch (IOException | IllegalArgumentException notAFile) {
      return null;
    }
  }

  private static SourceFile read(Path file, String origin) {
    try {
      byte[] bytes = Files.readAllBytes(file);
      if (MediaTypes.isAsset(origin)) {
        return new SourceFile(origin, origin, bytes, true);
      }
      boolean wide = bytes.length > 1 && (bytes[0] & 0xfe) == 0xfe;
      String text = new String(bytes, wide ? StandardCharsets.UTF_16 : UTF_8);
      return SourceFile.ofText(origin, origin, text.replace("\uFEFF", "").replace("\r\n", "\n"));
    } catch (IOException e) {
      throw PackagerException.cannot("read " + origin, e);
    }
  }
}
