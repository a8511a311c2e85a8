package dev.packager.compile;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.model.Sources;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The project's own modules: the key of each, and the module that a path means. */
final class OwnModules {
  private final SortedMap<String, Unit> byKey = new TreeMap<>();
  private final Map<String, Unit> byPath = new HashMap<>();
  private final Map<String, Unit> byOrigin = new HashMap<>();
  private final Map<String, Unit> byOriginStem = new HashMap<>();

  OwnModules(Sources sources, List<Diagnostic> problems) {
    Map<FileKind, List<SourceFile>> byKind = new TreeMap<>();
    for (SourceFile file : sources.files()) {
      byKind.computeIfAbsent(FileKind.of(file.path()), kind -> new ArrayList<>()).add(file);
    }
    byKind.remove(FileKind.OTHER);
    for (Map.Entry<FileKind, List<SourceFile>> group : byKind.entrySet()) {
      for (SourceFile file : group.getValue()) {
        add(
            file,
            group.getKey(),
            requireNonNull(sources.fingerprints().get(file.origin())),
            problems);
      }
    }
  }

  private void add(SourceFile file, FileKind kind, String fingerprint, List<Diagnostic> problems) {
    String key = kind == FileKind.ASSET ? file.path() : FileKind.stem(file.path());
    if (kind != FileKind.CODE && byKey.containsKey(key)) {
      key = file.path();
    }
    Unit unit = new Unit(key, file, kind, fingerprint, null);
    Unit other = byKey.putIfAbsent(key, unit);
    if (other != null) {
      problems.add(
          Diagnostic.error(
                  "this and " + other.file().origin() + " would both be the module \"" + key + "\"",
                  "Rename or delete one of them.")
              .in(file.origin()));
      return;
    }
    byPath.put(file.path(), unit);
    byOrigin.put(file.origin(), unit);
    byOriginStem.putIfAbsent(FileKind.stem(file.origin()), unit);
  }

  Collection<Unit> all() {
    return byKey.values();
  }

  /** The module at a path in the package, with or without its extension, or a folder's index. */
  @Nullable Unit atPath(String path, boolean folderFirst) {
    return find(path, folderFirst, byKey, byPath);
  }

  /** The same, by a path from the project's root, as editors and tsconfig.json see files. */
  @Nullable Unit atOrigin(String origin) {
    return find(origin, false, byOriginStem, byOrigin);
  }

  private static @Nullable Unit find(
      String path, boolean folderFirst, Map<String, Unit> byStem, Map<String, Unit> byName) {
    String index = path.isEmpty() ? "index" : path + "/index";
    Unit unit = folderFirst ? byStem.get(index) : null;
    if (unit == null) {
      unit = byStem.getOrDefault(path, byName.get(path));
    }
    if (unit == null) {
      // TypeScript names a module by the file that it would compile to: "./a.js" for a.ts.
      Unit sameStem = byStem.get(PackagePaths.withoutExtension(path));
      unit =
          sameStem != null && sameStem.kind() == FileKind.of(path) ? sameStem : byStem.get(index);
    }
    return unit;
  }
}
