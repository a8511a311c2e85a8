package dev.packager.modules;

import static java.util.Objects.requireNonNull;

import dev.packager.load.GeneratedModules;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lets modules import one that awaits at its top level, though the loader cannot wait. Each module
 * from which running starts first runs those that it reaches, and waits for them. After that they
 * are required as any other. See {@code builtin/await.ts}.
 */
record AsyncModules(ModuleGraph graph, Set<String> awaiting) {
  /**
   * Rewrites the modules that must wait.
   *
   * @param starts those that run though nothing imports them
   * @param pages those of them that need not wait, since nothing follows their imports
   */
  void link(Set<String> starts, Set<String> pages) {
    Map<String, CompiledModule> modules = graph.modules();
    Map<String, List<String>> importers = new HashMap<>();
    Set<String> roots = new HashSet<>(starts);
    for (CompiledModule module : modules.values()) {
      module.links().values().stream()
          .filter(Link::isLazy)
          .forEach(link -> roots.add(link.target()));
      imports(module.key())
          .forEach(
              link ->
                  importers
                      .computeIfAbsent(link.target(), key -> new ArrayList<>())
                      .add(module.key()));
    }
    List<String> waiting = new ArrayList<>(awaiting);
    for (int i = 0; i < waiting.size(); i++) {
      importers.getOrDefault(waiting.get(i), List.of()).stream()
          .filter(key -> !waiting.contains(key))
          .forEach(waiting::add);
    }
    if (awaiting.stream()
        .allMatch(key -> pages.containsAll(importers.getOrDefault(key, List.of())))) {
      return;
    }
    String helper = new GeneratedModules(graph).builtIn("await");
    graph.complete();
    Map<String, CompiledModule> changed = new HashMap<>();
    for (String key : waiting) {
      Set<String> first = new LinkedHashSet<>();
      if (roots.contains(key)) {
        plan(key, Set.copyOf(waiting), new HashSet<>(Set.of(key)), first);
      }
      if (!first.isEmpty() || awaiting.contains(key)) {
        changed.put(key, after(first, requireNonNull(modules.get(key)), helper));
      }
    }
    modules.putAll(changed);
    awaiting.addAll(waiting);
  }

  private List<Link> imports(String key) {
    return requireNonNull(graph.modules().get(key)).links().values().stream()
        .filter(link -> !link.isDependency() && link.use() != Use.DYNAMIC)
        .toList();
  }

  /** Lists, in order, the modules that await and those that are imported beside them. */
  private void plan(String from, Set<String> waiting, Set<String> seen, Set<String> first) {
    for (Link link : imports(from)) {
      String key = link.target();
      if (waiting.contains(key) && seen.add(key)) {
        plan(key, waiting, seen, first);
        first.addAll(awaiting.contains(key) ? Set.of(key) : Set.of());
      } else if (!waiting.contains(key) && link.use() == Use.IMPORT) {
        first.add(key);
      }
    }
  }

  /** The module as one that runs after others, and so only in the loader. */
  private static CompiledModule after(Set<String> first, CompiledModule module, String helper) {
    Map<String, Link> links = new LinkedHashMap<>(module.links());
    Stream.concat(Stream.of(helper), first.stream())
        .forEach(key -> links.putIfAbsent("/" + key, new Link(key, false, Use.REQUIRE)));
    String steps =
        first.stream()
            .map(key -> "() => require(" + Json.quote("/" + key) + ")")
            .collect(Collectors.joining(","));
    UnaryOperator<String> wrap =
        code ->
            first.isEmpty()
                ? code
                : "require("
                    + Json.quote("/" + helper)
                    + ")(module, ["
                    + steps
                    + "], () => {"
                    + code.replaceFirst("^#!", "//")
                    + "\n});"
                    + (code.endsWith(Linker.LOAD_HELPER) ? Linker.LOAD_HELPER : "");
    return new CompiledModule(
        module.key(),
        module.file(),
        module.role(),
        wrap.apply(module.content()),
        module.mappings(),
        links,
        module.library(),
        new CompiledModule.Input(
            Form.PACKAGED,
            wrap.apply(module.input().asFunction().get()),
            module.mappings(),
            false,
            false));
  }
}
