package dev.packager.modules;

import dev.packager.js.Defines;
import dev.packager.js.Scan;
import dev.packager.load.CompilationUnit;
import dev.packager.load.FrontEnd;
import dev.packager.load.Graph;
import dev.packager.load.LoadedFile;
import dev.packager.load.Loader;
import dev.packager.load.StyleLinker;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.store.Fingerprint;
import dev.packager.store.Store;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes each loaded file a module of the package. */
final class Transpiler {
  private final Loader loader;
  private final Store.Table cache;
  private final ScriptCompiler scripts;
  private final Defines defines;
  private final String version;

  /** A file that is ready to be linked. Its script is null unless it has imports to follow. */
  record Compiled(CompilationUnit unit, LoadedFile loaded, @Nullable Transpiled script) {
    List<Diagnostic> warnings() {
      return script == null
          ? loaded.warnings()
          : Stream.concat(loaded.warnings().stream(), script.warnings().stream()).toList();
    }

    CompiledModule link(Graph graph) {
      if (script != null) {
        return new Linker(graph, unit, loaded, script).link();
      }
      if (loaded.form() == Form.STYLE) {
        return new StyleLinker(graph, unit, loaded).link();
      }
      SourceFile file = unit.file();
      boolean isJson = loaded.form() == Form.JSON;
      String value =
          isJson ? loaded.text(file) : "\"" + MediaTypes.dataUrl(file.path(), file.bytes()) + "\"";
      // In an object literal, this key would set the prototype.
      String safe =
          isJson && value.contains("__proto__") ? "JSON.parse(" + Json.quote(value) + ")" : value;
      return unit.toModule("module.exports = " + safe + ";", "", Map.of(), loaded.input(isJson));
    }
  }

  Transpiler(FrontEnd front) {
    loader = front.loader();
    cache = front.tools().cache();
    defines = front.defines();
    scripts = new ScriptCompiler(front);
    version = scripts.version();
  }

  /** Starts on a file. Scripts finish in the background; the future fails on a user's error. */
  CompletableFuture<Compiled> start(CompilationUnit unit) {
    try {
      LoadedFile loaded = loader.load(unit);
      return script(unit, loaded).thenApply(script -> new Compiled(unit, loaded, script));
    } catch (PackagerException e) {
      // A missing tool is no fault of this file, and would be none of the next one's either.
      if (e.diagnostics().get(0).file().isEmpty()) {
        throw e;
      }
      return CompletableFuture.failedFuture(e);
    }
  }

  private CompletableFuture<@Nullable Transpiled> script(CompilationUnit unit, LoadedFile loaded) {
    if (loaded.isData()) {
      return CompletableFuture.completedFuture(
          loaded.form() != Form.JS
              ? null
              : new Transpiled(
                  null,
                  "",
                  Scan.of(loaded.text(unit.file())),
                  false,
                  false,
                  false,
                  null,
                  List.of()));
    }
    String code = loaded.text(unit.file());
    List<String> constants = defines.forCode(code);
    String name = unit.name() + " as CommonJS";
    String key =
        unit.fingerprint()
            + version
            + constants
            + (loaded.code() == null ? "" : Fingerprint.of(code, loaded.mappings()));
    Transpiled cached = cache.get(name, key, none -> true);
    if (cached != null) {
      return CompletableFuture.completedFuture(cached);
    }
    loader.fresh().add(unit.key());
    return scripts
        .compile(new ScriptCompiler.Work(unit, loaded, code, constants))
        .thenApply(
            script -> {
              cache.put(name, key, Map.of(), script);
              return script;
            });
  }
}
