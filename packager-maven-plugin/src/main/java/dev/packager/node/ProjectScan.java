package dev.packager.node;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.project.Layout;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.tool.Git;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks at all that a project's scripts may read, and at where they may write a site. */
final class ProjectScan {
  /** What tools keep for themselves. No page is made from it. */
  private static final Pattern OF_TOOLS =
      Pattern.compile(
          "\\.(git|hg|svn|idea|vscode|gradle|m2|angular|next|nuxt|svelte-kit|astro|react-router|cache|parcel-cache|turbo|nx|vite|vite-temp|vitest|tmp|pnpm-store|npm|nyc_output|eslintcache|DS_Store|packager-installed)"
              + "|install-state\\.gz|.*\\.(tsbuildinfo|log)");

  private static final Pattern MAY_NAME_FILES =
      Pattern.compile(
          ".*\\.([cm]?[jt]sx?|json|vue|svelte|astro|html|s?[ac]ss|less|styl|sh|ya?ml)|\\.env.*");
  private static final Pattern PATH =
      Pattern.compile(
          "(?<![\\w./-])(?:/(?=\\.\\.))?((?:\\./)?(?:(?:\\.\\./)++|target/)[\\w@./-]*+)");

  /** A step up that ends a string, as in {@code path.resolve("..", "shared")}. */
  private static final Pattern STEP_UP =
      Pattern.compile("(?<=['\"`/])\\.\\.(['\"]\\s*,\\s*['\"]|(?=['\"`]))");

  private static final Pattern GIT =
      Pattern.compile("(?<![\\w./+])git[ -](?!hooks?|\\S*husky)|simple-git|[\"']git[\"']");

  /** The key of the commit, for a project that may ask git. */
  private static final String COMMIT = "git:";

  private final Layout layout;
  private final Path root;

  /** Takes the folder of the lock. */
  ProjectScan(Layout layout, Path root) {
    this.layout = layout;
    this.root = root;
  }

  Layout layout() {
    return layout;
  }

  /**
   * The paths that the project's files name and that lie outside it or in {@code target}, and
   * perhaps git.
   */
  SortedSet<String> reached(@Nullable Path output) {
    SortedSet<String> reached = new TreeSet<>();
    Deque<Path> waiting = new ArrayDeque<>(List.of(root));
    Set<Path> seen = new HashSet<>();
    while (!waiting.isEmpty()) {
      walk(
          waiting.remove(),
          output,
          false,
          (file, attributes) -> {
            String name = FileNames.name(file);
            if (attributes.size() < 1 << 20
                && MAY_NAME_FILES.matcher(name).matches()
                && !name.contains("-lock.")
                && seen.add(file)) {
              String text = new String(Content.of(file).bytes(), ISO_8859_1);
              boolean isOwn = file.startsWith(root);
              if (isOwn
                  && !file.startsWith(layout.app().resolve("src"))
                  && GIT.matcher(text).find()) {
                reached.add(COMMIT);
              }
              for (Path path : named(file, text)) {
                // A file that is named may name others; a folder is taken as it is.
                if (reached.add(path.toUri().toString()) && Files.isRegularFile(path)) {
                  waiting.add(path);
                }
              }
            }
          });
    }
    return reached;
  }

  private List<Path> named(Path file, String text) {
    List<Path> paths = new ArrayList<>();
    for (Matcher found = PATH.matcher(STEP_UP.matcher(text).replaceAll("../")); found.find(); ) {
      Path path = file.resolveSibling(found.group(1)).normalize();
      if (!Files.exists(path) && path.getParent() != null && Files.isDirectory(path.getParent())) {
        // An import leaves the extension out.
        for (String extension : List.of(".ts", ".tsx", ".js", ".jsx", ".mjs", ".json", ".scss")) {
          Path whole = path.resolveSibling(path.getFileName() + extension);
          path = Files.exists(whole) ? whole : path;
        }
      }
      boolean isBuilt =
          path.startsWith(layout.buildDirectory()) && !path.equals(layout.buildDirectory());
      boolean isAbove =
          layout.base().startsWith(path)
              && !layout.base().equals(path)
              && !Files.exists(path.resolve("pom.xml"));
      if (isBuilt || !(path.startsWith(root) || isAbove)) {
        paths.add(path);
      } else if (isAbove && !path.startsWith(root)) {
        // Such a folder may hold anything. A config names it for its variables.
        paths.add(path.resolve(".env"));
        Stream.of(
                Objects.requireNonNullElse(
                    path.toFile().listFiles((any, name) -> name.startsWith(".env")), new File[0]))
            .forEach(each -> paths.add(each.toPath()));
      }
    }
    return paths;
  }

  /**
   * A fingerprint for each input: the content of files, and the sizes and times in {@code
   * node_modules}.
   */
  SortedMap<String, String> inputs(Set<String> reached, @Nullable Path output) {
    SortedMap<String, String> inputs = new TreeMap<>();
    Deque<Path> waiting = new ArrayDeque<>(places(reached));
    Stream.of(Objects.requireNonNullElse(layout.buildDirectory().toFile().listFiles(), new File[0]))
        .filter(file -> layout.base().startsWith(root) && file.getName().startsWith("generated"))
        .forEach(file -> waiting.add(file.toPath()));
    Set<Path> seen = new HashSet<>();
    while (!waiting.isEmpty()) {
      Path place = waiting.remove();
      if (seen.add(place)) {
        walk(
            place,
            output,
            true,
            (file, attributes) -> {
              if (!attributes.isDirectory()) {
                inputs.put(file.toUri().toString(), content(file, attributes, waiting));
              } else if (file.startsWith(root)) {
                inputs.put(file.toUri().toString(), libraries(file, waiting));
              }
            });
      }
    }
    if (reached.contains(COMMIT)) {
      inputs.put(COMMIT, Git.in(root).run("log", "-1", "--format=%H %D").text());
    }
    return inputs;
  }

  private List<Path> places(Set<String> reached) {
    return Stream.concat(
            Stream.of(root),
            reached.stream()
                .filter(each -> !each.equals(COMMIT))
                .map(each -> Path.of(URI.create(each))))
        .toList();
  }

  private String content(Path file, BasicFileAttributes attributes, Deque<Path> waiting) {
    try {
      if (attributes.isSymbolicLink()) {
        follow(file, waiting);
        return Files.readSymbolicLink(file).toString();
      }
      return attributes.isRegularFile() ? Fingerprint.ofContent(file) : "";
    } catch (IOException e) {
      return "unreadable";
    }
  }

  private void follow(Path link, Deque<Path> waiting) throws IOException {
    Path real = link.toRealPath();
    if (!real.startsWith(root.toRealPath()) && !root.toRealPath().startsWith(real)) {
      waiting.add(real);
    }
  }

  /** A sum, so that the order of the listings does not matter. */
  private String libraries(Path folder, Deque<Path> waiting) {
    long[] sum = {0};
    visit(
        folder,
        each ->
            FileNames.name(each).startsWith(".")
                && OF_TOOLS.matcher(FileNames.name(each)).matches(),
        (file, attributes) -> {
          if (attributes.isSymbolicLink()) {
            content(file, attributes, waiting);
          }
          sum[0] +=
              (file.hashCode() * 2L + 1)
                  * (attributes.size() * 31
                      + attributes.lastModifiedTime().to(TimeUnit.MICROSECONDS));
        });
    return Long.toHexString(sum[0]);
  }

  /** The size and time of each {@code index.html} that a script may have written, by its folder. */
  Map<Path, String> pages(Set<String> reached) {
    Map<Path, String> pages = new TreeMap<>();
    Path build = layout.buildDirectory();
    for (Path place :
        Stream.concat(Stream.of(layout.base()), places(reached).stream()).distinct().toList()) {
      visit(
          place,
          path ->
              isOfTools(path)
                  || path.endsWith("node_modules")
                  || path.equals(build.resolve("packager")),
          (file, attributes) -> {
            if (file.endsWith("index.html")) {
              pages.put(requireNonNull(file.getParent()), Fingerprint.ofFile(file));
            }
          });
    }
    return pages;
  }

  private static boolean isOfTools(Path path) {
    return OF_TOOLS.matcher(FileNames.name(path)).matches();
  }

  /** Visits the files that may be inputs, and if asked each {@code node_modules} as a whole. */
  private void walk(
      Path start,
      @Nullable Path output,
      boolean withLibraries,
      BiConsumer<Path, BasicFileAttributes> visitor) {
    visit(
        start,
        path -> {
          if (path.endsWith("node_modules")) {
            try {
              if (withLibraries) {
                visitor.accept(path, Files.readAttributes(path, BasicFileAttributes.class));
              }
            } catch (IOException e) {
              // A link that leads nowhere.
            }
            return true;
          }
          boolean isMavens =
              path.endsWith("target") && Files.exists(path.resolveSibling("pom.xml"));
          boolean isReport = path.equals(layout.app().resolve("coverage"));
          return (output != null && path.startsWith(output))
              || isOfTools(path)
              || isMavens
              || isReport
              || layout.outputs().contains(path);
        },
        visitor);
  }

  /** Passes over what cannot be read, or is gone since its folder was listed. */
  static void visit(
      Path start, Predicate<Path> isPassed, BiConsumer<Path, BasicFileAttributes> visitor) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(start, BasicFileAttributes.class);
      if (isPassed.test(start)) {
        return;
      } else if (attributes.isDirectory()) {
        enter(start, isPassed, visitor);
      } else {
        visitor.accept(start, attributes);
      }
    } catch (IOException e) {
      // It is not there.
    }
  }

  private static void enter(
      Path folder, Predicate<Path> isPassed, BiConsumer<Path, BasicFileAttributes> visitor)
      throws IOException {
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
      for (Path child : children) {
        try {
          if (!isPassed.test(child)) {
            BasicFileAttributes attributes =
                Files.readAttributes(child, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            if (attributes.isDirectory()) {
              enter(child, isPassed, visitor);
            } else {
              visitor.accept(child, attributes);
            }
          }
        } catch (IOException e) {
          // The script cannot read it either.
        }
      }
    }
  }
}
