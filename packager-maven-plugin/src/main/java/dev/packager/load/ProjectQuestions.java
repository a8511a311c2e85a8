package dev.packager.load;

import dev.packager.language.ProjectView;
import dev.packager.load.library.LibraryFile;
import dev.packager.model.Json;
import dev.packager.model.SourceFile;
import dev.packager.model.Sources;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.store.Fingerprint;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Answers what compilers ask of a {@link ProjectView}. A question is a text, so that a later build
 * can ask it again and tell whether a cached result still holds.
 */
final class ProjectQuestions {
  /** Starts each question, and no path. */
  static final String MARK = "\0";

  private final Sources sources;
  private final Libraries libraries;
  private final ProjectTree tree;
  private final String nodeEnv;
  private final Map<String, Answer> answers = new HashMap<>();

  private record Answer(@Nullable Object value, String fingerprint) {}

  ProjectQuestions(Sources sources, Libraries libraries, ProjectTree tree, String nodeEnv) {
    this.sources = sources;
    this.libraries = libraries;
    this.tree = tree;
    this.nodeEnv = nodeEnv;
  }

  String fingerprint(String question) {
    return answer(question).fingerprint();
  }

  /**
   * The library that a question was for, or null. Takes whether one counts that was asked from
   * another library.
   */
  @Nullable Library libraryOf(String question, boolean fromAnywhere) {
    String start = MARK + "library" + MARK;
    LibraryFile found =
        question.startsWith(start)
                && (fromAnywhere
                    || !ProjectView.isInLibrary(question.substring(question.lastIndexOf(MARK) + 1)))
                && answer(question).value() instanceof String folder
            ? tree.inLibrary(folder)
            : null;
    return found == null ? null : found.library();
  }

  private Answer answer(String question) {
    Answer answer = answers.get(question);
    if (answer == null) {
      String[] words = question.split(MARK, 4);
      Object value = find(words[1], words[2], words.length > 3 ? words[3] : "");
      answer = new Answer(value, Fingerprint.of(value));
      answers.put(question, answer);
    }
    return answer;
  }

  private @Nullable Object find(String verb, String subject, String folder) {
    return switch (verb) {
      case "file" -> tree.file(subject);
      case "read" -> tree.read(subject);
      case "scan" -> tree.scan(subject);
      case "list" -> tree.list(subject);
      case "options" -> sources.conventions().tools().byTool().get(subject);
      case "nodeEnv" -> nodeEnv;
      case "lists" -> libraries.lists(subject);
      case "version" ->
          Optional.ofNullable(tree.find(subject, null)).map(Library::version).orElse(null);
      case "library" -> {
        LibraryFile from = tree.inLibrary(folder);
        Library library = tree.library(subject, from == null ? null : from.library());
        yield library == null ? null : ProjectTree.pathOf(new LibraryFile(library, ""));
      }
      default -> libraries.identity();
    };
  }

  /** The view for compiling one file. It notes each question, and its answer's fingerprint. */
  ProjectView view(CompilationUnit unit, Map<String, String> reads) {
    LibraryFile place = unit.inLibrary();
    return new View(
        place == null ? ProjectTree.pathOf(unit.file().origin()) : ProjectTree.pathOf(place),
        reads);
  }

  private final class View implements ProjectView {
    private final String location;
    private final Map<String, String> reads;

    View(String location, Map<String, String> reads) {
      this.location = location;
      this.reads = reads;
    }

    private @Nullable Object ask(String... words) {
      String question = MARK + String.join(MARK, words);
      Answer answer = answer(question);
      reads.put(question, answer.fingerprint());
      return answer.value();
    }

    /** One question stands for all the files of the libraries that cannot change. */
    private @Nullable Object askOf(String verb, String given) {
      String path = ProjectView.follow("", given);
      LibraryFile file = tree.inLibrary(path);
      if (file != null) {
        ask("libraries", "");
      }
      return file == null || file.library().mayChange()
          ? ask(verb, path)
          : answer(MARK + verb + MARK + path).value();
    }

    @Override
    public String location() {
      return location;
    }

    @Override
    public String app() {
      return ProjectTree.pathOf(sources.conventions().tools().app());
    }

    @Override
    public String root() {
      return ProjectTree.pathOf(sources.conventions().root());
    }

    @Override
    public String home() {
      return sources.folder() == null ? app() : root();
    }

    @Override
    public String nodeEnv() {
      return String.valueOf(ask("nodeEnv", ""));
    }

    @Override
    public Map<String, Object> options(String tool) {
      return Json.asMap(ask("options", tool));
    }

    @Override
    public @Nullable String file(String path) {
      return (String) askOf("file", path);
    }

    @Override
    public @Nullable SourceFile read(String path) {
      return (SourceFile) askOf("read", path);
    }

    @Override
    public @Nullable String scan(String path) {
      return (String) askOf("scan", path);
    }

    @Override
    public List<String> list(String folder) {
      return Json.asList(askOf("list", folder)).stream().map(String::valueOf).toList();
    }

    @Override
    public List<String> aliased(String specifier) {
      ProjectPaths projectPaths = new ProjectPaths(sources);
      ProjectPaths.Aliased aliased = projectPaths.aliased(specifier);
      if (aliased.isPath() || !aliased.text().equals(specifier)) {
        return List.of(aliased.isPath() ? ProjectTree.pathOf(aliased.text()) : aliased.text());
      }
      return projectPaths.inTsconfig(specifier).stream().map(ProjectTree::pathOf).toList();
    }

    @Override
    public @Nullable String library(String name, String folder) {
      return (String) ask("library", name, folder);
    }

    @Override
    public boolean lists(String name) {
      return Boolean.TRUE.equals(ask("lists", name));
    }

    @Override
    public @Nullable String version(String name) {
      return (String) ask("version", name);
    }

    @Override
    public @Nullable Path program(String owner, String name) {
      return libraries.program(owner, name);
    }

    @Override
    public String howToAdd(String name) {
      return libraries.howToAdd(name);
    }
  }
}
