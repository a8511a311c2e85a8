package dev.packager.pipeline;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.PageLibrary;
import dev.packager.npm.LibraryFacts;
import dev.packager.npm.LibraryGraph;
import dev.packager.npm.NpmProject;
import dev.packager.npm.lock.Lock;
import dev.packager.report.LibraryTree;
import dev.packager.report.Sbom;
import dev.packager.site.SiteOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a project depends on: as a tree for people, and as a bill of materials for tools. */
public record Reports(Build build, SiteOptions options) {
  /** Whether the project asks for any npm library. */
  public static boolean hasLibraries(Workspace workspace, BuildSettings settings) {
    return !workspace.libraries(settings.libraries()).listed().isEmpty();
  }

  /**
   * Logs the libraries.
   *
   * @param names if there are any, only the chains that lead to these are shown
   * @param hasPage whether there are sources to measure
   * @return the names that no library has
   */
  public List<String> tree(List<String> names, boolean hasPage) {
    LibraryGraph graph = build.libraries().graph();
    Map<String, PageLibrary> inPage = hasPage ? measured() : null;
    graph.with(inPage == null ? List.of() : inPage.values());
    Set<String> targets = new TreeSet<>();
    List<String> unknown = new ArrayList<>();
    for (String name : names) {
      List<String> keys =
          graph.nodes().keySet().stream()
              .filter(key -> key.equals(name) || graph.node(key).name().equals(name))
              .toList();
      targets.addAll(keys);
      if (keys.isEmpty()) {
        unknown.add(name);
      }
    }
    if (names.isEmpty() || !targets.isEmpty()) {
      LibraryTree.lines(graph, inPage, targets).forEach(build.workspace().log()::info);
    }
    return unknown;
  }

  /** The error for one of the names that {@link #tree} has returned. */
  public PackagerException lacks(String name) {
    NpmProject project = NpmProject.at(build.settings().layout().app());
    return Lock.lacks(
        name,
        build.libraries().graph().nodes().values().stream().map(LibraryGraph.Node::name).toList(),
        project.hasLock() ? project.shown(project.lockFile()) : "pom.xml");
  }

  /** A tree is often wanted because the build fails. */
  private @Nullable Map<String, PageLibrary> measured() {
    Log log = build.workspace().log();
    try {
      Map<String, PageLibrary> inPage = PageLibraries.of(build, options).orElse(null);
      if (inPage == null) {
        log.info("There are no sizes, since the project's own tool builds the page");
      }
      return inPage;
    } catch (PackagerException e) {
      Diagnostic cause = e.diagnostics().get(0);
      log.report(
          Diagnostic.warning(
                  "there are no sizes, since the page cannot be built: " + cause.message(),
                  "Run mvn compile to see all errors.")
              .in(cause.file()));
      return null;
    }
  }

  /**
   * Takes whether there are sources. Where the page is not ours to measure, the production
   * dependencies stand for it.
   */
  public Sbom sbom(Sbom.Subject subject, boolean hasPage) {
    LibraryGraph graph = build.libraries().graph();
    Optional<Map<String, PageLibrary>> inPage =
        hasPage ? PageLibraries.of(build, options) : Optional.empty();
    Map<String, LibraryFacts> facts = new HashMap<>(build.libraries().facts(graph));
    inPage.ifPresent(
        all -> {
          graph.with(all.values());
          all.forEach(
              (key, library) -> facts.putIfAbsent(key, new LibraryFacts("", library.license())));
        });
    return new Sbom(subject)
        .addLibraries(graph, facts, inPage.map(Map::keySet).orElseGet(graph::production))
        .addPackages(build.dependencies());
  }
}
