package dev.packager.load;

import dev.packager.js.Defines;
import dev.packager.language.Language;
import dev.packager.language.ProjectView;
import dev.packager.load.convention.ConventionContext;
import dev.packager.load.library.LibraryFile;
import dev.packager.model.Conventions;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceFolder;
import dev.packager.model.Sources;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.store.Fingerprint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Lets a compiler read beyond its own file, and tells later whether all that it read is the same.
 */
public final class FileReads {
  /** Stands among a file's reads for the list of all sources. No path is empty. */
  private static final String LISTING = "";

  /**
   * Starts, among a file's reads, the name of a folder whose files were listed. No path starts so.
   */
  private static final String BELOW = "/";

  private static final Pattern IN_LIBRARY =
      Pattern.compile("node_modules/((?:@[^/]+/)?[^/]+)/(.+)");

  private final Sources sources;
  private final Libraries libraries;
  private final Defines defines;
  private final ProjectPaths projectPaths;
  private final ProjectQuestions questions;

  public FileReads(Sources sources, Libraries libraries, Defines defines, ProjectTree tree) {
    this.sources = sources;
    this.libraries = libraries;
    this.defines = defines;
    projectPaths = new ProjectPaths(sources);
    questions = new ProjectQuestions(sources, libraries, tree, defines.nodeEnv());
  }

  public ConventionContext surroundings(Map<String, String> reads) {
    return new ConventionContext() {
      @Override
      public Conventions conventions() {
        return sources.conventions();
      }

      @Override
      public Defines defines() {
        return defines;
      }

      @Override
      public @Nullable String locate(String folder, String specifier) {
        return projectPaths.locate(folder, specifier);
      }

      @Override
      public List<String> below(String folder) {
        reads.put(BELOW + folder, fingerprint(BELOW + folder));
        return projectPaths.below(folder);
      }
    };
  }

  public Language.Siblings siblings(CompilationUnit unit, Map<String, String> reads) {
    return new Language.Siblings() {
      @Override
      public @Nullable SourceFile read(String path) {
        reads.put(path, fingerprint(path));
        return sibling(path);
      }

      @Override
      public List<String> list() {
        reads.put(LISTING, fingerprint(LISTING));
        return paths();
      }

      @Override
      public ProjectView project() {
        return questions.view(unit, reads);
      }
    };
  }

  public boolean isCurrent(Map<String, String> reads) {
    for (Map.Entry<String, String> read : reads.entrySet()) {
      if (!read.getValue().equals(fingerprint(read.getKey()))) {
        return false;
      }
    }
    return true;
  }

  /**
   * The libraries that a compiler has looked into.
   *
   * @param withTheirs whether those count that other libraries led it to. For Tailwind these are
   *     its own code
   */
  List<Library> librariesIn(Set<String> reads, boolean withTheirs) {
    List<Library> found = new ArrayList<>();
    for (String read : reads) {
      Matcher path = IN_LIBRARY.matcher(read);
      Library library =
          path.matches()
              ? libraries.find(path.group(1), null)
              : questions.libraryOf(read, withTheirs);
      if (library != null) {
        found.add(library);
      }
    }
    return found;
  }

  private String fingerprint(String path) {
    if (path.startsWith(ProjectQuestions.MARK)) {
      return questions.fingerprint(path);
    }
    if (path.startsWith(BELOW)) {
      return Fingerprint.of(projectPaths.below(path.substring(BELOW.length())));
    }
    return path.equals(LISTING) ? Fingerprint.of(paths()) : Fingerprint.of(sibling(path));
  }

  private List<String> paths() {
    String root = sources.conventions().root();
    return sources.folder() == null
        ? sources.files().stream().map(SourceFile::path).toList()
        : projectPaths.below(root).stream()
            .map(origin -> PackagePaths.relative(root, origin))
            .toList();
  }

  private @Nullable SourceFile sibling(String path) {
    Matcher inLibrary = IN_LIBRARY.matcher(path);
    if (inLibrary.matches()) {
      Library library = libraries.find(inLibrary.group(1), null);
      if (library == null) {
        return null;
      }
      libraries.fetch(List.of(library));
      return library.isFile(inLibrary.group(2))
          ? CompilationUnit.inLibrary(
                  new LibraryFile(library, inLibrary.group(2)), Conventions.NONE)
              .file()
          : null;
    }
    int index =
        Collections.binarySearch(
            sources.files(),
            SourceFile.ofText(path, "", ""),
            Comparator.comparing(SourceFile::path));
    SourceFolder folder = sources.folder();
    String origin = projectPaths.follow("", "/" + path);
    return index >= 0
        ? sources.files().get(index)
        : folder != null && folder.startingWith(origin).contains(origin)
            ? folder.read(origin)
            : null;
  }
}
