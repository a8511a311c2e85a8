package dev.packager.bundle;

import dev.packager.model.CompiledModule.Use;
import dev.packager.tool.esbuild.Metafile;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;

/** Finds the files that one round has put in a shared chunk, where they would run too soon. */
final class SharedChunks {
  private final Metafile metafile;
  private final List<String> entries;
  private final Set<String> awaiting;

  /** The chunk of each file that runs as that chunk is loaded, if it is no entry's own. */
  private final Map<String, String> shared = new LinkedHashMap<>();

  /**
   * Takes esbuild's paths of the pages' entries, and of the files that await at their top level.
   */
  SharedChunks(Metafile metafile, List<String> entries, Set<String> awaiting) {
    this.metafile = metafile;
    this.entries = entries;
    this.awaiting = awaiting;
    metafile
        .outputs()
        .forEach(
            (path, chunk) -> {
              for (String input :
                  chunk.entryPoint().isEmpty() ? chunk.inputs() : List.<String>of()) {
                if (!metafile.file(input).format().equals("cjs")) {
                  shared.put(input, path);
                }
              }
            });
  }

  /**
   * Whether the start-up code of an app's one page is in several chunks, whose order is then not
   * its own.
   */
  boolean splitsStartup() {
    if (entries.size() > 1 || !awaiting.isEmpty() || shared.isEmpty()) {
      return false;
    }
    Set<String> startup = metafile.reach(entries.get(0), false);
    return metafile.outputs().values().stream()
            .filter(
                chunk ->
                    chunk.inputs().stream()
                        .anyMatch(
                            input ->
                                startup.contains(input)
                                    && !metafile.file(input).format().equals("cjs")))
            .count()
        > 1;
  }

  /**
   * The files that must run where they are imported. One that awaits cannot be made to.
   *
   * @param isBare whether an importer takes nothing from one of its imports, and so has it for its
   *     effects
   */
  Set<String> inPlace(BiPredicate<String, Metafile.Import> isBare) {
    Set<String> found = withBareScripts();
    if (entries.size() > 1 || !awaiting.isEmpty()) {
      entries.stream()
          .flatMap(entry -> metafile.reach(entry, false).stream())
          .distinct()
          .forEach(importer -> addAfterEffects(importer, isBare, found));
    }
    found.removeIf(input -> !Collections.disjoint(metafile.reach(input, false), awaiting));
    return found;
  }

  /** A script with no import or export may need the globals of one that its importer runs first. */
  private Set<String> withBareScripts() {
    Set<String> lazy = new LinkedHashSet<>(shared.keySet());
    lazy.removeAll(entries.size() == 1 ? metafile.reach(entries.get(0), false) : Set.of());
    Set<String> scripts = new HashSet<>(lazy);
    scripts.removeIf(path -> !metafile.file(path).format().isEmpty() || !isScript(path));
    lazy.removeIf(
        input -> scripts.isEmpty() || Collections.disjoint(metafile.reach(input, false), scripts));
    return lazy;
  }

  /** What a page imports after its set-up must not run before that. */
  private void addAfterEffects(
      String importer, BiPredicate<String, Metafile.Import> isBare, Set<String> found) {
    Set<String> chunks = new HashSet<>();
    for (Metafile.Import each : metafile.file(importer).imports()) {
      String target = each.target();
      if (target == null || each.use() != Use.IMPORT || !isScript(target)) {
        continue;
      }
      if (!chunks.isEmpty()
          && !metafile.file(target).format().equals("cjs")
          && metafile.reach(target, false).stream()
              .map(shared::get)
              .filter(Objects::nonNull)
              .anyMatch(chunk -> !chunks.equals(Set.of(chunk)))) {
        found.add(target);
      }
      if (isBare.test(importer, each)) {
        chunks.add(shared.getOrDefault(target, ""));
      }
    }
  }

  private static boolean isScript(String path) {
    return !path.startsWith("(disabled)")
        && !path.contains("(libraries)/")
        && path.matches("(?s).*\\.([cm]?[jt]sx?|vue|svelte)");
  }
}
