package dev.packager.modules;

import static java.util.Objects.requireNonNull;

import dev.packager.language.Languages;
import dev.packager.language.css.Tailwind;
import dev.packager.load.CompilationUnit;
import dev.packager.load.FileKind;
import dev.packager.load.FrontEnd;
import dev.packager.load.ImportResolver;
import dev.packager.load.OwnModules;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
import dev.packager.model.SourceFile;
import dev.packager.model.Sources;
import dev.packager.model.Task;
import dev.packager.model.WebPage;
import dev.packager.npm.Libraries;
import dev.packager.store.Fingerprint;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Sources to modules. */
public final class ModuleCompiler {
  /** The key of the module whose links lead to the tests that were asked for. */
  public static final String TEST_LIST = "_tests/(list)";

  private ModuleCompiler() {}

  /**
   * Compiles every source, or with the conventions all that is reached, and fails with the errors
   * of all files together.
   *
   * @param tests specifiers from the POM's folder of all that is to run in the app's place; or none
   */
  public static CompiledProject compile(FrontEnd front, List<String> tests) {
    Sources sources = front.sources();
    OwnModules own = front.own();
    List<Diagnostic> problems = front.problems();
    List<WebPage> pages = sources.folder() == null ? List.of() : sources.pages().get();
    String entryPoint =
        pages.isEmpty()
            ? entryPoint(front.options().entryPoint(), own, front.resolver(), sources, problems)
            : requireNonNull(pages.get(0).entry());
    Set<String> entries = pages.stream().map(WebPage::entry).collect(Collectors.toSet());
    ModuleGraph graph = new ModuleGraph(front);
    pages.forEach(page -> page.warnings().forEach(graph::report));
    boolean takesAll = pages.isEmpty() && !sources.conventions().has(Rule.REACHED_ONLY);
    if (tests.isEmpty()) {
      starts(
              own,
              front.libraries(),
              takesAll,
              key -> key.equals(entryPoint) || entries.contains(key))
          .forEach(graph::start);
    } else {
      graph.start(testList(tests));
    }
    graph.complete();
    graph.linkAwaits(entries, tests.isEmpty());
    problems.addAll(graph.diagnostics());
    PackagerException.throwIfErrors(problems);
    front.logCompiled(graph.modules().size());
    return new CompiledProject(graph, front, entryPoint);
  }

  private static List<CompilationUnit> starts(
      OwnModules own, Libraries libraries, boolean takesAll, Predicate<String> isEntry) {
    Supplier<Boolean> hasTailwind =
        Task.once(
            () ->
                libraries.lists(Tailwind.NAME)
                    || own.all().stream()
                        .anyMatch(
                            unit ->
                                unit.kind() == FileKind.STYLE
                                    && Tailwind.isCalledIn(unit.file().text())));
    List<CompilationUnit> starts = new ArrayList<>();
    for (CompilationUnit unit : own.all()) {
      boolean isStart =
          ((takesAll || unit.file().isTest()) && !isPiece(unit, hasTailwind))
              || isEntry.test(unit.key());
      if (isStart && unit.kind() != FileKind.ASSET) {
        starts.add(unit);
      }
    }
    return starts;
  }

  /** A module in the POM's folder that only names the tests, so that its links tell their keys. */
  private static CompilationUnit testList(List<String> specifiers) {
    String code =
        specifiers.stream()
            .map(each -> "() => import(" + Json.quote(each) + ");\n")
            .collect(Collectors.joining());
    SourceFile file =
        SourceFile.ofText(TEST_LIST + ".js", "(the list of tests and set-up files)", code);
    return new CompilationUnit(TEST_LIST, file, FileKind.CODE, Fingerprint.of(code), null);
  }

  /** Whether a file may make sense only where it is imported, and so is not compiled by itself. */
  private static boolean isPiece(CompilationUnit unit, Supplier<Boolean> hasTailwind) {
    return Languages.needsTool(unit.file().path())
        || (unit.kind() == FileKind.STYLE
            && Tailwind.isUsedIn(unit.file().text())
            && hasTailwind.get());
  }

  private static String entryPoint(
      String name,
      OwnModules own,
      ImportResolver resolver,
      Sources sources,
      List<Diagnostic> problems) {
    String path = PackagePaths.resolve("", name);
    CompilationUnit unit = path == null ? null : own.atPath(path, false);
    if (unit != null && unit.kind() != FileKind.ASSET && unit.kind() != FileKind.OTHER) {
      return unit.key();
    }
    String nearest =
        own.atPath("index", false) != null ? "index" : resolver.remedies().nearestModule(name);
    String folder =
        sources.files().stream()
            .filter(file -> !file.isTest())
            .findFirst()
            .map(
                file ->
                    file.origin()
                        .substring(0, Math.max(0, file.origin().length() - file.path().length())))
            .orElse("");
    problems.add(
        Diagnostic.error(
                "the entry point " + Json.quote(name) + " does not exist",
                (nearest == null ? "" : "Did you mean " + Json.quote(nearest) + "? ")
                    + "Create the file, with any source extension, or name another in <entryPoint>.")
            .in(folder + name));
    return name;
  }
}
