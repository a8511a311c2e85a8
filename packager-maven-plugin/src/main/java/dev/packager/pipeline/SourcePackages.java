package dev.packager.pipeline;

import dev.packager.load.CompileOptions;
import dev.packager.load.FrontEnd;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.Scope;
import dev.packager.model.Sources;
import dev.packager.modules.Assembler;
import dev.packager.modules.ModuleCompiler;
import dev.packager.npm.Libraries;
import dev.packager.npm.LibrarySettings;
import dev.packager.project.SourceReader;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Compiles the packages that were published with sources and no distribution. */
final class SourcePackages {
  private SourcePackages() {}

  /** The package with a distribution at every level; the label names it in messages. */
  static BrowserPackage complete(BrowserPackage pkg, String label, Workspace workspace) {
    Map<String, Object> nested = new LinkedHashMap<>();
    Map<String, Boolean> names = new TreeMap<>();
    for (Map.Entry<String, BrowserPackage> dependency : pkg.dependencies().entrySet()) {
      nested.put(
          dependency.getKey(),
          complete(dependency.getValue(), label + ":" + dependency.getKey(), workspace).json());
      names.put(dependency.getKey(), false);
    }
    BrowserPackage result = nested.isEmpty() ? pkg : pkg.with("dependencies", nested);
    if (!pkg.distribution().isEmpty() || pkg.source().isEmpty()) {
      return result;
    }
    Map<String, Object> settings = Json.asMap(pkg.packager().get("settings"));
    int coffeeScript = String.valueOf(settings.get("coffeeScript")).equals("2") ? 2 : 1;
    boolean literals = String.valueOf(settings.get("importLiterals")).equals("true");
    CompileOptions options =
        new CompileOptions(pkg.entryPoint(), coffeeScript, literals, "production", true, false);
    Sources sources = SourceReader.inPackage(pkg, "(" + label.replace('/', '_') + ")");
    Path nowhere = workspace.directory().resolve("no-libraries");
    Libraries none = workspace.libraries(new LibrarySettings(nowhere, List.of(), nowhere, true));
    return Assembler.withDistribution(
        result,
        ModuleCompiler.compile(
                new FrontEnd(workspace.compilers(options), sources, names, none, options, false),
                List.of())
            .of(Scope.WITH_SOURCE));
  }
}
