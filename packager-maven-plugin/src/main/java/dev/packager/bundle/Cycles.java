package dev.packager.bundle;

import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A cycle works only inside one loader, since a bundled module gets a packaged one's exports when
 * that has finished. So every module of a cycle with a packaged one becomes packaged too.
 */
final class Cycles {
  private Cycles() {}

  static Compilation packaged(Compilation compilation) {
    SortedMap<String, CompiledModule> modules = new TreeMap<>(compilation.modules());
    if (modules.values().stream().noneMatch(Cycles::isPackaged)) {
      return compilation;
    }
    Map<String, List<String>> imports = new HashMap<>();
    Map<String, List<String>> importers = new HashMap<>();
    for (CompiledModule module : modules.values()) {
      for (Link link : module.links().values()) {
        if (!link.isDependency() && link.use() != Use.DYNAMIC) {
          imports.computeIfAbsent(module.key(), key -> new ArrayList<>()).add(link.target());
          importers.computeIfAbsent(link.target(), key -> new ArrayList<>()).add(module.key());
        }
      }
    }
    for (CompiledModule module : compilation.modules().values()) {
      boolean leavesTheLoader =
          isPackaged(module)
              && imports.getOrDefault(module.key(), List.of()).stream()
                  .anyMatch(key -> modules.containsKey(key) && !isPackaged(modules.get(key)));
      if (leavesTheLoader) {
        Set<String> cycle = reach(module.key(), imports);
        cycle.retainAll(reach(module.key(), importers));
        cycle.forEach(
            key ->
                modules.computeIfPresent(
                    key, (same, member) -> isPackaged(member) ? member : asPackaged(member)));
      }
    }
    return new Compilation(
        modules,
        compilation.entryPoint(),
        compilation.libraries(),
        compilation.bundled(),
        compilation.warnings());
  }

  private static boolean isPackaged(CompiledModule module) {
    return module.input().form() == Form.PACKAGED;
  }

  private static Set<String> reach(String from, Map<String, List<String>> edges) {
    Set<String> found = new HashSet<>();
    Deque<String> waiting = new ArrayDeque<>(List.of(from));
    while (!waiting.isEmpty()) {
      edges.getOrDefault(waiting.removeFirst(), List.of()).stream()
          .filter(found::add)
          .forEach(waiting::add);
    }
    return found;
  }

  private static CompiledModule asPackaged(CompiledModule module) {
    CompiledModule.Input input =
        new CompiledModule.Input(
            Form.PACKAGED, module.input().asFunction().get(), module.mappings(), false, false);
    return new CompiledModule(
        module.key(),
        module.file(),
        module.role(),
        module.content(),
        module.mappings(),
        module.links(),
        module.library(),
        input);
  }
}
