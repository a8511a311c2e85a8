package dev.packager.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Releases;
import dev.packager.npm.Libraries;
import dev.packager.store.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One check of a project, in its mirror. */
final class CheckRun {
  /** Where our declarations go, out of the reach of any config's patterns. */
  private static final String DECLARATIONS = ".packager-types/";

  /**
   * These, and the messages that name such a type, may follow from a component's type being any.
   */
  private static final Set<Integer> UNTYPED = Set.of(2571, 2578, 7006, 7031, 18046);

  private static final Pattern INFERRED =
      Pattern.compile("\\b(never|unknown|any|ComponentPublicInstance\\w*|VueWrapper)\\b|'\\{}'");

  private static final int NO_INPUTS = 18003;
  private static final Pattern LACKS_MODULES =
      Pattern.compile("Cannot find module|Could not find a declaration file|'ImportMeta'");
  private static final Pattern LACKS_GLOBALS =
      Pattern.compile("Cannot find name '(describe|it|assert|(before|after)(Each)?)'");

  private final TypeCheck.Project project;
  private final Configs configs;
  private final TypeCheckFolder mirror;
  private final Checker checker;
  private final Libraries libraries;
  private final TypeLibraries tree;

  private @Nullable Set<String> components;

  /** All files that the checker has read. */
  final Set<Path> read = new HashSet<>();

  CheckRun(
      TypeCheck.Project project,
      Configs configs,
      TypeCheckFolder mirror,
      Checker checker,
      Libraries libraries) {
    this.project = project;
    this.configs = configs;
    this.mirror = mirror;
    this.checker = checker;
    this.libraries = libraries;
    tree = new TypeLibraries(libraries);
  }

  /** The errors of these projects. */
  List<Diagnostic> check(List<String> projects) throws IOException {
    placeLibraries(projects);
    SortedSet<Diagnostic> errors = new TreeSet<>();
    for (String config : projects) {
      List<Report.Problem> problems = problems(config);
      for (String other : problems.isEmpty() ? Set.<String>of() : configs.references(config)) {
        // Their options are not this project's.
        Set<Path> theirs = run(other, true, List.of()).files();
        problems.removeIf(problem -> theirs.contains(problem.file()));
      }
      problems.forEach(problem -> errors.add(diagnostic(problem, config)));
    }
    return List.copyOf(errors);
  }

  /** Which libraries are needed shows once the checker has found the project's own files. */
  private void placeLibraries(List<String> projects) throws IOException {
    List<String> words = configs.words();
    // Only what a config extends must be there for that.
    tree.add(
        words.stream()
            .filter(
                word ->
                    word.contains("tsconfig") || word.endsWith(".json") || word.contains("-config"))
            .toList());
    writeLibraries();
    Set<String> specifiers = new HashSet<>(words);
    for (String config : projects) {
      for (Path file : run(config, true, List.of()).files()) {
        if (mirror.origin(file) != null) {
          specifiers.addAll(TypeLibraries.specifiersIn(file));
          specifiers.addAll(file.toString().endsWith("x") ? List.of("react") : List.of());
        }
      }
    }
    boolean takesAll = Releases.compare(checker.version(), "6") < 0 || words.contains("*");
    libraries.typeLibraries().stream()
        .filter(name -> takesAll || libraries.lists(name))
        .forEach(specifiers::add);
    specifiers.addAll(words.contains("importHelpers") ? List.of("tslib") : List.of());
    tree.add(specifiers);
    writeLibraries();
  }

  private void writeLibraries() throws IOException {
    for (Path folder : new LinkedHashSet<>(List.of(mirror.at(project.app()), mirror.top))) {
      tree.write(folder);
      Map<String, String> ours = new TreeMap<>(project.declarations());
      ours.put("vite/client.d.ts", project.declarations().getOrDefault("modules.d.ts", ""));
      for (Map.Entry<String, String> file : ours.entrySet()) {
        String library = "node_modules/" + PackagePaths.folder(file.getKey());
        if (file.getKey().contains("/") && !tree.placed().containsKey(library)) {
          Files.writeString(
              Files.createDirectories(folder.resolve(library))
                  .resolve(PackagePaths.name(file.getKey())),
              file.getValue());
        }
      }
    }
  }

  /**
   * Our declarations could clash with the project's own, so they come in only if it fails for lack
   * of them.
   */
  private List<Report.Problem> problems(String config) throws IOException {
    Report first = run(config, false, List.of());
    read.addAll(first.files());
    List<Report.Problem> problems = usersOwn(first);
    List<Path> files = new ArrayList<>();
    for (Map.Entry<String, Pattern> ours :
        List.of(
            Map.entry("modules.d.ts", LACKS_MODULES), Map.entry("testing.d.ts", LACKS_GLOBALS))) {
      if (problems.stream()
          .anyMatch(problem -> ours.getValue().matcher(problem.message()).find())) {
        files.add(
            mirror.write(
                DECLARATIONS + ours.getKey(),
                project.declarations().getOrDefault(ours.getKey(), "")));
      }
    }
    if (files.isEmpty()) {
      return problems;
    }
    files.addAll(0, first.files().stream().filter(file -> mirror.origin(file) != null).toList());
    List<Report.Problem> second = usersOwn(run(config, false, files));
    second.removeIf(
        problem -> String.valueOf(problem.file()).endsWith(".d.ts") && !problems.contains(problem));
    return second;
  }

  private Report run(String config, boolean listOnly, Collection<Path> only) throws IOException {
    Path wrapper = configs.wrap(config, mirror, checker.version(), only);
    Report report =
        Report.parse(checker.run(wrapper, listOnly), requireNonNull(wrapper.getParent()));
    for (Path file : report.files()) {
      // Like tsc itself, a native checker looks for a node_modules in each folder above.
      if (!file.startsWith(mirror.top)
          && !file.startsWith(checker.folder())
          && !file.toString().contains("node_modules")) {
        throw new PackagerException(
            Diagnostic.error(
                    "its files refer to "
                        + FileNames.name(file)
                        + ", which lies outside the project",
                    "Move that file into the project, or depend on it as a library.")
                .in(config));
      }
    }
    return report;
  }

  /** Without those in libraries and in other projects, which are not the user's to mend here. */
  private List<Report.Problem> usersOwn(Report report) throws IOException {
    List<Report.Problem> kept = new ArrayList<>();
    for (Report.Problem problem : report.problems()) {
      Path file = problem.file();
      String origin = mirror.origin(file);
      if (file == null || origin == null) {
        if (problem.code() != NO_INPUTS && (file == null || file.toString().endsWith(".json"))) {
          kept.add(problem);
        }
      } else if (project.owns().test(origin)
          && !((UNTYPED.contains(problem.code()) || INFERRED.matcher(problem.message()).find())
              && importsComponent(file))) {
        kept.add(problem);
      }
    }
    return kept;
  }

  /** Directly, or by its name from a module that passes it on. */
  private boolean importsComponent(Path file) throws IOException {
    if (components == null) {
      components =
          ComponentTypes.namesIn(
              read.stream().filter(each -> mirror.origin(each) != null).toList());
    }
    return ComponentTypes.isImportedIn(Files.readString(file, ISO_8859_1), components);
  }

  private Diagnostic diagnostic(Report.Problem problem, String config) {
    Diagnostic error =
        Diagnostic.error(
            mirror.shown(problem.message()) + " (TS" + problem.code() + ")",
            mirror.shown(problem.details()));
    String origin = mirror.origin(problem.file());
    if (origin == null) {
      return error.in(config);
    }
    int line = problem.line() - (mirror.isStandIn(problem.file()) ? 1 : 0);
    return error.at(origin, project.text().apply(origin), line, problem.column());
  }

  /** Notes the files that were read in the libraries that the user works in. */
  void relyOnLinkedLibraries() {
    tree.placed()
        .forEach(
            (place, library) -> {
              Path folder = mirror.at(project.app()).resolve(place);
              if (library.isLinked()) {
                read.stream()
                    .filter(file -> file.startsWith(folder))
                    .forEach(file -> library.isFile(FileNames.relative(folder, file)));
              }
            });
  }
}
