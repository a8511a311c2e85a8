package dev.packager.load.library;

import dev.packager.model.CompiledModule;
import dev.packager.model.Json;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** esbuild's account of a bundle's inputs, by the paths that it gives them. */
public record Metafile(Map<String, Input> inputs) {
  /**
   * One file.
   *
   * @param format {@code esm}, {@code cjs} or empty
   */
  public record Input(String format, List<Import> imports) {}

  /**
   * One import.
   *
   * @param target the path of an input, or null if esbuild left the import to the browser
   */
  public record Import(String specifier, CompiledModule.Use use, @Nullable String target) {}

  public static Metafile of(Map<String, Object> json) {
    Map<String, Input> inputs = new LinkedHashMap<>();
    Json.asMap(json.get("inputs"))
        .forEach(
            (path, value) -> {
              List<Import> imports = new ArrayList<>();
              for (Object item : Json.asList(Json.asMap(value).get("imports"))) {
                Map<String, Object> each = Json.asMap(item);
                String target = Json.asString(each.get("path"), "");
                // esbuild lists its runtime, and any object that it defines, as imports.
                if (!target.startsWith("<")) {
                  imports.add(
                      new Import(
                          Json.asString(each.get("original"), target),
                          Esbuild.use(each.get("kind")),
                          each.containsKey("external") ? null : target));
                }
              }
              inputs.put(
                  path, new Input(Json.asString(Json.asMap(value).get("format"), ""), imports));
            });
    return new Metafile(inputs);
  }

  public Input input(String path) {
    return inputs.getOrDefault(path, new Input("", List.of()));
  }

  /** Whether some of the files that this one reaches import each other. */
  boolean reachesCycle(String start) {
    Set<String> reached = reach(start, false);
    Map<String, Integer> importers = new HashMap<>();
    reached.forEach(
        path -> targets(path).forEach(target -> importers.merge(target, 1, Integer::sum)));
    Deque<String> free =
        new ArrayDeque<>(importers.containsKey(start) ? List.of() : List.of(start));
    int left = reached.size();
    for (; !free.isEmpty(); left--) {
      for (String target : targets(free.pop())) {
        if (importers.merge(target, -1, Integer::sum) == 0) {
          free.push(target);
        }
      }
    }
    return left > 0;
  }

  private List<String> targets(String path) {
    List<String> targets = new ArrayList<>();
    for (Import each : input(path).imports()) {
      if (each.target() != null && each.use() != CompiledModule.Use.DYNAMIC) {
        targets.add(each.target());
      }
    }
    return targets;
  }

  /**
   * What a file reaches, in the order in which imports run; through {@code import()} too, or not.
   */
  public Set<String> reach(String start, boolean lazily) {
    Set<String> found = new LinkedHashSet<>();
    Deque<String> stack = new ArrayDeque<>(List.of(start));
    while (!stack.isEmpty()) {
      String path = stack.pop();
      List<Import> imports = found.add(path) ? input(path).imports() : List.of();
      for (int i = imports.size() - 1; i >= 0; i--) {
        String target = imports.get(i).target();
        if (target != null && (lazily || imports.get(i).use() != CompiledModule.Use.DYNAMIC)) {
          stack.push(target);
        }
      }
    }
    return found;
  }
}
