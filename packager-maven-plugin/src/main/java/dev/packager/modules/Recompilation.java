package dev.packager.modules;

import dev.packager.load.CompilationUnit;
import dev.packager.load.Graph;
import dev.packager.load.ImportResolver;
import dev.packager.load.StyleImports;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.Task;
import dev.packager.store.Fingerprint;
import java.util.ArrayList;
import java.util.List;

/**
 * Compiles edited files against an earlier build, which takes a fraction of the time of a new one.
 * It gives up if an edit reaches anything that the build did not have.
 */
final class Recompilation implements Graph {
  private final ModuleGraph earlier;
  private boolean needsMore;

  Recompilation(ModuleGraph earlier) {
    this.earlier = earlier;
  }

  /** The modules of these files; none if only a whole build can tell what they have become. */
  List<CompiledModule> of(List<SourceFile> edited, Transpiler transpiler) {
    List<CompiledModule> modules = new ArrayList<>();
    try {
      for (SourceFile file : edited) {

        for (CompilationUnit old : earlier.units(file.origin())) {
          SourceFile now =
              new SourceFile(old.file().path(), file.origin(), file.bytes(), file.binary());
          CompilationUnit unit =
              new CompilationUnit(
                  old.key(), now, old.kind(), Fingerprint.of(now.bytes(), now.path()), null);
          CompiledModule module = Task.await(transpiler.start(unit)).link(this);
          modules.add(
              module.input().form() == CompiledModule.Form.STYLE
                  ? StyleImports.onTop(module, earlier::module, resolver().conventions())
                  : module);
        }
      }
    } catch (PackagerException e) {
      return List.of();
    }
    return needsMore ? List.of() : modules;
  }

  @Override
  public ImportResolver resolver() {
    return earlier.resolver();
  }

  @Override
  public void include(CompilationUnit unit) {
    needsMore |= !earlier.modules().containsKey(unit.key());
  }

  @Override
  public void note(CompilationUnit unit) {}

  @Override
  public void add(CompiledModule generated) {
    needsMore |= !earlier.modules().containsKey(generated.key());
  }

  @Override
  public void report(Diagnostic diagnostic) {
    needsMore |= diagnostic.isError();
  }
}
