package dev.packager.modules;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.LibraryArtifact;
import dev.packager.model.RemoteScript;
import dev.packager.model.Scope;
import dev.packager.model.SourceFile;
import dev.packager.model.Sources;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Modules and dependencies to the package. */
public final class Assembler {
  private Assembler() {}

  public static BrowserPackage assemble(
      PackageInfo info,
      Sources sources,
      Compilation compilation,
      Map<String, BrowserPackage> dependencies,
      Scope scope) {
    Collection<CompiledModule> modules = select(compilation, scope);
    Map<String, Object> nested = new TreeMap<>();
    for (Map.Entry<String, BrowserPackage> dependency : dependencies.entrySet()) {
      nested.put(
          dependency.getKey(),
          (scope == Scope.PRODUCTION ? withoutSource(dependency.getValue()) : dependency.getValue())
              .json());
    }
    List<String> urls = info.remoteScripts().stream().map(RemoteScript::url).toList();

    return new BrowserPackage(
        Json.object(
            "packager",
            record(info, sources, compilation, modules),
            "version",
            info.version(),
            "entryPoint",
            compilation.entryPoint(),
            "remoteDependencies",
            urls.isEmpty() && !info.manifest().json().containsKey("remoteDependencies")
                ? null
                : urls,
            "repository",
            info.repository(),
            // Older code reads the address of the editor that built it.
            "progenitor",
            info.manifest().isFlat() ? Json.object("url", "") : null,
            "config",
            info.manifest().isFlat() ? info.manifest().json() : null,
            "source",
            scope == Scope.PRODUCTION ? null : source(sources),
            "distribution",
            distribution(modules, scope != Scope.PRODUCTION),
            "dependencies",
            nested));
  }

  /** A package that only says why it cannot be run. */
  public static Map<String, Object> standIn(String version, Map<String, Object> repository) {
    String code = "throw Error(" + Json.quote(BrowserPackage.ONLY_A_SITE) + ");";
    return Json.object(
        "packager",
        Json.object("format", BrowserPackage.FORMAT, "layout", "site"),
        "version",
        version,
        "entryPoint",
        "main",
        "repository",
        repository,
        "distribution",
        Map.of("main", Json.object("path", "main", "content", code, "type", "blob")),
        "dependencies",
        Map.of());
  }

  /** For each source of a flat project that reads of its repository what nothing has told us. */
  public static List<Diagnostic> warnings(PackageInfo info, Sources sources) {
    List<Diagnostic> warnings = new ArrayList<>();
    if (info.manifest().isFlat() && !info.repository().containsKey("full_name")) {
      for (SourceFile file : sources.files()) {
        int at = file.binary() || file.isTest() ? -1 : file.text().indexOf("PACKAGE.repository");
        if (at >= 0) {
          warnings.add(
              Diagnostic.warning(
                      "PACKAGE.repository has no full_name and no url, because git names no remote",
                      "Add a remote, or set <repository><full_name>user/repo</full_name></repository>.")
                  .at(file.origin(), file.text(), at));
        }
      }
    }
    return warnings;
  }

  /** A package that had only sources, with the modules compiled from them. */
  public static BrowserPackage withDistribution(BrowserPackage pkg, Compilation compilation) {
    return pkg.with("distribution", distribution(select(compilation, Scope.WITH_SOURCE), true));
  }

  /** The project's own modules, and what they reach. */
  private static Collection<CompiledModule> select(Compilation compilation, Scope scope) {
    Set<String> reached = new HashSet<>();
    Deque<CompiledModule> waiting = new ArrayDeque<>();
    for (CompiledModule module : compilation.modules().values()) {
      boolean wanted =
          scope != Scope.PRODUCTION
              || !module.file().isTest()
              || module.key().equals(compilation.entryPoint());
      if (module.role() == CompiledModule.Role.SOURCE && wanted) {
        reached.add(module.key());
        waiting.add(module);
      }
    }
    while (!waiting.isEmpty() && reached.size() < compilation.modules().size()) {
      for (CompiledModule.Link link : waiting.removeFirst().links().values()) {
        CompiledModule target =
            link.isDependency() ? null : compilation.modules().get(link.target());
        Compilation.Library library =
            target == null ? null : compilation.libraries().get(target.library());
        if (target != null
            && (scope == Scope.TESTING || library == null || !library.testOnly())
            && reached.add(target.key())) {
          waiting.add(target);
        }
      }
    }
    List<CompiledModule> selected = new ArrayList<>(compilation.modules().values());
    selected.removeIf(module -> !reached.contains(module.key()));
    return selected;
  }

  private static Map<String, Object> source(Sources sources) {
    Map<String, Object> source = new LinkedHashMap<>();
    for (SourceFile file : sources.all()) {
      String content =
          file.binary() ? Base64.getEncoder().encodeToString(file.bytes()) : file.text();
      source.put(
          file.path(),
          Json.object(
              "path",
              file.path(),
              "content",
              content,
              "encoding",
              file.binary() ? "base64" : null,
              "mode",
              "100644",
              "type",
              "blob"));
    }
    return source;
  }

  private static Map<String, Object> distribution(
      Collection<CompiledModule> modules, boolean withMaps) {
    Map<String, Object> distribution = new LinkedHashMap<>();
    for (CompiledModule module : modules) {
      Map<String, Object> entry =
          Json.object("path", module.key(), "content", module.content(), "type", "blob");
      if (withMaps && module.role() != CompiledModule.Role.SUPPORT) {
        entry.put("sourcePath", module.file().path());
        if (!module.mappings().isEmpty()) {
          entry.put("mappings", module.mappings());
        }
      }
      distribution.put(module.key(), entry);
    }
    return distribution;
  }

  /** The licence of each library that is used, by its name and version. Takes their labels. */
  public static Map<String, Object> licenses(Compilation compilation, Set<String> used) {
    Map<String, Object> licenses = new TreeMap<>();
    for (String label : used) {
      Compilation.Library library = compilation.libraries().get(label);
      if (library != null) {
        licenses.putIfAbsent(
            library.name() + "@" + library.version(),
            Json.object("license", library.license(), "notice", library.notice()));
      }
    }
    return licenses;
  }

  private static Map<String, Object> record(
      PackageInfo info,
      Sources sources,
      Compilation compilation,
      Collection<CompiledModule> modules) {
    Set<String> used = new HashSet<>(compilation.bundled());
    modules.forEach(module -> used.add(module.library()));
    Map<String, Object> licenses = licenses(compilation, used);
    boolean plainScripts = true;
    for (RemoteScript script : info.remoteScripts()) {
      plainScripts &= script.urls().size() == 1 && script.integrity().isEmpty();
    }
    return Json.object(
        "format",
        BrowserPackage.FORMAT,
        "layout",
        info.manifest().isFlat() ? "flat" : sources.folder() != null ? "app" : "standard",
        "settings",
        info.settings(),
        "tsconfig",
        sources.tsconfig().toJson(),
        "libraries",
        coordinates(info.libraries(), false),
        "testLibraries",
        coordinates(info.libraries(), true),
        "locked",
        info.locked(),
        "licenses",
        licenses.isEmpty() ? null : licenses,
        "remoteScripts",
        plainScripts ? null : info.remoteScripts().stream().map(RemoteScript::toJson).toList());
  }

  private static @Nullable Set<String> coordinates(
      List<LibraryArtifact> libraries, boolean testOnly) {
    Set<String> coordinates = new TreeSet<>();
    for (LibraryArtifact library : libraries) {
      if (library.testOnly() == testOnly) {
        coordinates.add(library.coordinates());
      }
    }
    return coordinates.isEmpty() ? null : coordinates;
  }

  private static BrowserPackage withoutSource(BrowserPackage pkg) {
    Map<String, Object> distribution = new LinkedHashMap<>();
    for (Map.Entry<String, Object> module : pkg.distribution().entrySet()) {
      Map<String, Object> entry = new LinkedHashMap<>(Json.asMap(module.getValue()));
      entry.keySet().removeAll(Set.of("sourcePath", "mappings"));
      distribution.put(module.getKey(), entry);
    }
    if (!needsItsTests(pkg)) {
      distribution.keySet().removeIf(key -> key.startsWith("test/"));
    }
    Map<String, Object> nested = new LinkedHashMap<>();
    pkg.dependencies()
        .forEach((name, dependency) -> nested.put(name, withoutSource(dependency).json()));
    return pkg.with("source", null).with("distribution", distribution).with("dependencies", nested);
  }

  /**
   * Whether the package starts in its test folder, or its other modules require something there.
   */
  private static boolean needsItsTests(BrowserPackage pkg) {
    Pattern intoTests = Pattern.compile("require\\(\\s*[\"'][./]*/test/");
    return pkg.entryPoint().startsWith("test/")
        || pkg.distribution().entrySet().stream()
            .anyMatch(
                module ->
                    !module.getKey().startsWith("test/")
                        && intoTests
                            .matcher(
                                Json.asString(Json.asMap(module.getValue()).get("content"), ""))
                            .find());
  }
}
