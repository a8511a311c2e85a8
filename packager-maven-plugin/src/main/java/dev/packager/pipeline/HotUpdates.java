package dev.packager.pipeline;

import static java.util.Objects.requireNonNull;

import dev.packager.model.CompiledModule;
import dev.packager.model.Dependency;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.project.Layout;
import dev.packager.project.SourceReader;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells the development server which modules a build has changed, so that pages can swap just
 * those.
 */
final class HotUpdates {
  /** More files than this were not saved by hand, and nobody waits for each. */
  private static final int MOST_EARLY = 5;

  private static final Pattern MAY_ACCEPT = Pattern.compile("jsx-runtime|require\\.hot");

  private @Nullable Build shown;
  private String rest = "";

  /** Pages may have another version of these than any build has. */
  private final Set<String> offered = new HashSet<>();

  /**
   * The modules of the files that were just saved, long before a whole build has them. It is all of
   * them or none, since one may need what another has gained.
   */
  List<CompiledModule> early(Set<Path> changed) {
    if (shown == null || changed.size() > MOST_EARLY) {
      return List.of();
    }
    Layout layout = shown.settings().layout();
    Map<String, CompiledModule> all = shown.compilation().modules();
    List<SourceFile> edited = new ArrayList<>();
    try {
      for (Path path : changed) {
        String origin = FileNames.relative(layout.base(), path);
        List<CompiledModule> before =
            all.values().stream().filter(module -> module.file().origin().equals(origin)).toList();
        if (before.isEmpty()) {
          continue;
        }
        SourceFile file =
            before.stream().anyMatch(HotUpdates::maySwap)
                ? new SourceReader(layout).file(origin)
                : null;
        if (file == null) {
          return List.of();
        }
        edited.add(file);
      }
    } catch (PackagerException e) {
      return List.of();
    }
    List<CompiledModule> modules = shown.compiled().recompile(edited);
    // A library that the page has not been given yet needs a new bundle.
    boolean isWhole =
        modules.stream()
            .flatMap(module -> module.links().values().stream())
            .allMatch(link -> link.isDependency() || all.containsKey(link.target()));
    if (!isWhole || !canBeSwapped(modules, all)) {
      return List.of();
    }
    modules.forEach(module -> offered.add(module.key()));
    return modules;
  }

  /** For any other, the page most likely reloads, which only a whole build can serve. */
  private static boolean maySwap(CompiledModule module) {
    return module.input().form() == CompiledModule.Form.STYLE
        || MAY_ACCEPT.matcher(module.content()).find();
  }

  /** Whether pages have modules that the next build must confirm. */
  boolean hasOffered() {
    return !offered.isEmpty();
  }

  /** The modules in which a build differs from the one before; null if anything else does too. */
  @Nullable List<CompiledModule> changedIn(Build build, List<Dependency> dependencies) {
    Map<String, CompiledModule> before = shown == null ? null : shown.compilation().modules();
    String restBefore = rest;
    shown = build;
    rest =
        Fingerprint.of(
            Build.identity(build.settings(), dependencies),
            build.sources().pages().get(),
            build.sources().publicFiles().keySet(),
            build.compilation().entryPoint());
    List<CompiledModule> changed = new ArrayList<>();
    for (CompiledModule module :
        before == null ? List.<CompiledModule>of() : build.compilation().modules().values()) {
      CompiledModule old = requireNonNull(before).get(module.key());
      if (old == null
          || offered.contains(module.key())
          || !old.content().equals(module.content())
          || !old.mappings().equals(module.mappings())) {
        changed.add(module);
      }
    }
    offered.clear();
    return before != null
            && rest.equals(restBefore)
            && canBeSwapped(changed, build.compilation().modules())
        ? changed
        : null;
  }

  /** Libraries have one instance, and a worker has its own copy of all that it runs. */
  private static boolean canBeSwapped(
      List<CompiledModule> changed, Map<String, CompiledModule> all) {
    Set<String> inWorkers = new HashSet<>();
    Deque<CompiledModule> waiting =
        new ArrayDeque<>(
            all.values().stream()
                .filter(module -> module.input().form() == CompiledModule.Form.WORKER)
                .toList());
    while (!waiting.isEmpty()) {
      for (CompiledModule.Link link : waiting.removeFirst().links().values()) {
        if (!link.isDependency()
            && all.containsKey(link.target())
            && inWorkers.add(link.target())) {
          waiting.add(all.get(link.target()));
        }
      }
    }
    return changed.stream()
        .noneMatch(
            module ->
                module.input().form() == CompiledModule.Form.LIBRARY
                    || inWorkers.contains(module.key()));
  }
}
