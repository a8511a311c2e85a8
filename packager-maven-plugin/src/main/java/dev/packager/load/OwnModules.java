package dev.packager.load;

import dev.packager.language.Languages;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceFolder;
import dev.packager.model.Sources;
import dev.packager.store.Fingerprint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The project's own modules: the key of each, and the module that a path means. */
public final class OwnModules {
  private final SortedMap<String, CompilationUnit> byKey = new TreeMap<>();
  private final Map<String, CompilationUnit> byPath = new HashMap<>();
  private final Map<String, CompilationUnit> byOrigin = new HashMap<>();
  private final Map<String, CompilationUnit> byOriginStem = new HashMap<>();

  private final @Nullable AppFiles app;
  private final boolean older;

  /** Takes whether the project may rely on the older builders and their loader. */
  public OwnModules(Sources sources, boolean older, List<Diagnostic> problems) {
    this.older = older;
    SourceFolder folder = sources.folder();
    app = folder == null ? null : new AppFiles(folder, sources.conventions());
    List<SourceFile> files = new ArrayList<>(sources.files());
    if (older) {
      files.addAll(OlderModules.runtimes(files));
    }
    if (app != null) {
      sources.pages().get().forEach(page -> files.addAll(page.modules()));
    }
    Map<FileKind, List<SourceFile>> byKind = new TreeMap<>();
    for (SourceFile file : files) {
      byKind
          .computeIfAbsent(
              FileKind.of(file.path(), sources.conventions()), kind -> new ArrayList<>())
          .add(file);
    }
    for (Map.Entry<FileKind, List<SourceFile>> group : byKind.entrySet()) {
      for (SourceFile file : group.getValue()) {
        String known = app == null ? sources.fingerprints().get(file.origin()) : null;
        add(
            file,
            group.getKey(),
            known == null ? Fingerprint.of(file.bytes(), file.path()) : known,
            problems);
      }
    }
  }

  private void add(SourceFile file, FileKind kind, String fingerprint, List<Diagnostic> problems) {
    if (kind == FileKind.OTHER) {
      CompilationUnit unit = new CompilationUnit(file.path(), file, kind, fingerprint, null);
      byPath.put(file.path(), unit);
      byOrigin.put(file.origin(), unit);
      return;
    }
    boolean hasStem = kind != FileKind.ASSET && !Languages.needsTool(file.path());
    String key = !hasStem ? file.path() : FileKind.stem(file.path());
    if (kind != FileKind.CODE && byKey.containsKey(key)) {
      key = file.path();
    }
    CompilationUnit unit = new CompilationUnit(key, file, kind, fingerprint, null);
    CompilationUnit other = byKey.putIfAbsent(key, unit);
    if (other != null) {
      problems.add(
          Diagnostic.error(
                  "this and " + other.file().origin() + " would both be the module \"" + key + "\"",
                  "Rename or delete one of them.")
              .in(file.origin()));
      return;
    }
    byPath.put(file.path(), unit);
    // A page's entry has the page's own origin, which no import means by it.
    if (FileKind.of(file.origin()) == FileKind.of(file.path())) {
      byOrigin.put(file.origin(), unit);
      if (!Languages.needsTool(file.path())) {
        byOriginStem.putIfAbsent(FileKind.stem(file.origin()), unit);
      }
    }
  }

  /** The path that a specifier means in a folder; null if it leaves the sources. */
  @Nullable String follow(String folder, String specifier) {
    return older
        ? PackagePaths.resolveWithin(folder, specifier)
        : PackagePaths.resolve(folder, specifier);
  }

  /** Of an app, only its tests and what its pages hold. */
  public Collection<CompilationUnit> all() {
    return byKey.values();
  }

  /** The module at a path in the package, with or without its extension, or a folder's index. */
  public @Nullable CompilationUnit atPath(String path, boolean folderFirst) {
    return find(path, folderFirst, byKey, byPath);
  }

  /** The same, by a path from the project's root, as editors and tsconfig.json see files. */
  @Nullable CompilationUnit atOrigin(String origin, boolean folderFirst) {
    CompilationUnit unit = find(origin, folderFirst, byOriginStem, byOrigin);
    return unit != null || app == null || ("/" + origin + "/").contains("/node_modules/")
        ? unit
        : app.at(origin, folderFirst);
  }

  /** The origins among which a slip in this one is to be looked for. */
  List<String> near(String origin) {
    return app == null
        ? all().stream().map(unit -> unit.file().origin()).toList()
        : app.beside(origin);
  }

  private static @Nullable CompilationUnit find(
      String path,
      boolean folderFirst,
      Map<String, CompilationUnit> byStem,
      Map<String, CompilationUnit> byName) {
    String index = path.isEmpty() ? "index" : path + "/index";
    CompilationUnit unit = folderFirst ? byStem.get(index) : null;
    if (unit == null) {
      unit =
          byName.containsKey(path) && Languages.needsTool(path)
              ? byName.get(path)
              : byStem.getOrDefault(path, byName.get(path));
    }
    if (unit == null) {
      // TypeScript names a module by the file that it would compile to: "./a.js" for a.ts.
      CompilationUnit sameStem = byStem.get(PackagePaths.withoutExtension(path));
      unit =
          sameStem != null && sameStem.kind() == FileKind.of(path) ? sameStem : byStem.get(index);
    }
    return unit;
  }
}
