package dev.packager.load;

import dev.packager.language.ProjectView;
import dev.packager.language.css.StyleReferences;
import dev.packager.load.ImportResolver.Nowhere;
import dev.packager.load.ImportResolver.Target;
import dev.packager.load.ImportResolver.ToModule;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows the URLs and the imports of a style sheet. */
public record StyleLinker(Graph graph, CompilationUnit unit, LoadedFile loaded) {
  /**
   * What a sheet names.
   *
   * @param key that of the module which has the URL or the CSS; or the path of a public sheet
   */
  public record Found(String key, boolean isPublicSheet) {}

  /** Reports or throws what no browser would understand. */
  public void check() {
    Diagnostic unsupported =
        unit.isOwn() ? Unsupported.inStyle(unit.file(), loaded.text(unit.file())) : null;
    if (unsupported != null && graph.resolver().conventions().has(Rule.REFUSES_BROKEN)) {
      throw new PackagerException(unsupported);
    }
    if (unsupported != null) {
      graph.report(unsupported.asWarning());
    }
  }

  /**
   * The module that exports the sheet's text, joined with the URLs and the CSS of the files that it
   * names.
   */
  public CompiledModule link() {
    check();
    String css = loaded.text(unit.file()).replace(CompiledModule.JOINT, "\uFFFD");
    List<String> pieces = new ArrayList<>();
    StringBuilder piece = new StringBuilder();
    int copied = 0;
    for (StyleReferences.Reference reference : StyleReferences.in(css)) {
      Found found = follow(reference.path(), reference.isImport());
      piece.append(css, copied, reference.start());
      copied = reference.end();
      if (found == null) {
        piece.append(css, reference.start(), reference.end());
      } else if (found.isPublicSheet()) {
        String url =
            Objects.toString(graph.resolver().conventions().base(), "")
                + PackagePaths.toUrl(found.key());
        piece.append("@import ").append(Json.quote(url)).append(reference.conditions()).append(';');
      } else {
        pieces.addAll(List.of(piece + reference.before(), found.key()));
        piece = new StringBuilder(reference.after());
      }
    }
    pieces.add(piece + css.substring(copied));
    return StyleText.with(unit.toModule("", "", Map.of(), loaded.input(true)), pieces);
  }

  /** Null for what is left to the browser. */
  public @Nullable Found follow(String path, boolean isImport) {
    Target target = find(path, isImport);
    if (target instanceof ImportResolver.ToPublic file) {
      return new Found(
          isImport ? file.path() : new GeneratedModules(graph).publicUrl(file.path()), isImport);
    }
    CompilationUnit found = target instanceof ToModule module ? module.unit().sheet() : null;
    if (found != null && found.kind() == (isImport ? FileKind.STYLE : FileKind.ASSET)) {
      graph.include(found);
      return new Found(found.key(), false);
    }
    if (found != null && !isImport && graph.resolver().conventions().has(Rule.ANY_FILE)) {
      return new Found(new GeneratedModules(graph).file(found), false);
    }
    if (target != null && unit.isOwn()) {
      graph.report(loaded.locate(problem(path, isImport, target, found), unit.file(), path));
    }
    return null;
  }

  private @Nullable Target find(String path, boolean isImport) {
    ImportResolver resolver = graph.resolver();
    if (path.startsWith(ProjectView.TOP)) {
      return resolver.inTree(path);
    }
    boolean takesAny = resolver.conventions().has(Rule.ANY_FILE);
    boolean knowsRoot = unit.isOwn() && (takesAny || resolver.conventions().base() != null);
    if (path.isEmpty() || (path.startsWith("/") && !knowsRoot)) {
      return null;
    }
    Target inPublic = knowsRoot ? resolver.inPublic(path) : null;
    if (path.startsWith("/") && inPublic != null) {
      return inPublic;
    }
    Target target =
        resolver.resolveUrl(
            unit, path, isImport ? ImportResolver.Want.IMPORT : ImportResolver.Want.FILE);
    if (target instanceof Nowhere
        && isImport
        && takesAny
        && resolver.resolveUrl(unit, path + ".css", ImportResolver.Want.IMPORT)
            instanceof ToModule found) {
      return found;
    }
    // The server may have a file at the root.
    return !(target instanceof Nowhere)
        ? target
        : inPublic != null || path.startsWith("/") ? inPublic : target;
  }

  private Diagnostic problem(
      String path, boolean isImport, Target target, @Nullable CompilationUnit found) {
    String remedy =
        target instanceof Nowhere nowhere
            ? nowhere.remedy()
            : found != null && isImport && found.kind() == FileKind.OTHER
                ? Unsupported.remedy(found.file().path())
                : "Name "
                    + (isImport ? "a style sheet" : "an image or a font")
                    + ", with its extension.";
    // It may be a public file, which the browser finds beside the page.
    return isImport && graph.resolver().conventions().has(Rule.REFUSES_BROKEN)
        ? Diagnostic.error(
                (found == null ? "cannot find " : "cannot compile ") + Json.quote(path), remedy)
            .unsupportedIf(found != null)
        : Diagnostic.warning(
            "cannot find "
                + Json.quote(path)
                + ", so the browser will look for it beside the "
                + (graph.resolver().conventions().site().hasNoPage()
                    ? "built style sheet"
                    : "page"),
            remedy);
  }
}
