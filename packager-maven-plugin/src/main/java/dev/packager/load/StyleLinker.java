package dev.packager.load;

import dev.packager.language.ProjectView;
import dev.packager.language.css.StyleReferences;
import dev.packager.load.ImportResolver.Nowhere;
import dev.packager.load.ImportResolver.Target;
import dev.packager.load.ImportResolver.ToModule;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.modules.Linker;
import dev.packager.modules.Transpiled;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes a module that exports a style sheet, joined with the URLs and the CSS of the files that it
 * names.
 */
public record StyleLinker(Linker.Graph graph, Unit unit, Transpiled transpiled) {
  public CompiledModule link() {
    Diagnostic unsupported =
        unit.isOwn() ? Unsupported.inStyle(unit.file(), transpiled.code()) : null;
    if (unsupported != null && graph.resolver().conventions().isOn()) {
      throw new PackagerException(unsupported);
    }
    if (unsupported != null) {
      graph.report(unsupported.asWarning());
    }
    Map<String, Link> links = new LinkedHashMap<>();
    String css = transpiled.code();
    StringBuilder content = new StringBuilder("module.exports = ");
    StringBuilder piece = new StringBuilder();
    int copied = 0;
    for (StyleReferences.Reference reference : StyleReferences.in(css)) {
      Target target = find(reference);
      String key = target == null ? null : keyOf(reference, target);
      piece.append(css, copied, reference.start());
      copied = reference.end();
      String written = css.substring(reference.start(), reference.end());
      if (key != null) {
        links.put("/" + key, new Link(key, false, Use.REQUIRE));
        content
            .append(Json.quote(piece + reference.before()))
            .append(" + require(")
            .append(Json.quote("/" + key))
            .append(") + ");
        piece = new StringBuilder(reference.after());
      } else if (target instanceof ImportResolver.ToPublic file) {
        String url =
            Objects.toString(graph.resolver().conventions().base(), "")
                + PackagePaths.toUrl(file.path());
        piece.append("@import ").append(Json.quote(url)).append(reference.conditions()).append(';');
      } else {
        piece.append(written);
      }
    }
    content.append(Json.quote(piece + css.substring(copied))).append(';');
    return unit.toModule(content.toString(), "", links, transpiled.input());
  }

  /** Null for what is left to the browser without a word. */
  private @Nullable Target find(StyleReferences.Reference reference) {
    ImportResolver resolver = graph.resolver();
    String path = reference.path();
    if (path.startsWith(ProjectView.TOP)) {
      return resolver.inTree(path);
    }
    boolean knowsRoot =
        unit.isOwn() && (resolver.conventions().isOn() || resolver.conventions().base() != null);
    if (path.isEmpty() || (path.startsWith("/") && !knowsRoot)) {
      return null;
    }
    Target inPublic = knowsRoot ? resolver.inPublic(path) : null;
    if (path.startsWith("/") && inPublic != null) {
      return inPublic;
    }
    Target target =
        resolver.resolveUrl(
            unit,
            path,
            reference.isImport() ? ImportResolver.Want.IMPORT : ImportResolver.Want.FILE);
    if (target instanceof Nowhere
        && reference.isImport()
        && resolver.conventions().isOn()
        && resolver.resolveUrl(unit, path + ".css", ImportResolver.Want.IMPORT)
            instanceof ToModule found) {
      return found;
    }
    // The server may have a file at the root.
    return !(target instanceof Nowhere)
        ? target
        : inPublic != null || path.startsWith("/") ? inPublic : target;
  }

  private @Nullable String keyOf(StyleReferences.Reference reference, Target target) {
    if (target instanceof ImportResolver.ToPublic file) {
      return reference.isImport() ? null : new Generated(graph).publicUrl(file.path());
    }
    Unit found = target instanceof ToModule module ? module.unit().sheet() : null;
    if (found != null && found.kind() == (reference.isImport() ? FileKind.STYLE : FileKind.ASSET)) {
      graph.include(found);
      return found.key();
    }
    boolean isOn = graph.resolver().conventions().isOn();
    if (found != null && isOn && !reference.isImport()) {
      return new Generated(graph).file(found);
    }
    // It may be a public file, which the browser finds beside the page.
    if (unit.isOwn()) {
      String path = reference.path();
      String remedy =
          target instanceof Nowhere nowhere
              ? nowhere.remedy()
              : found != null && reference.isImport() && found.kind() == FileKind.OTHER
                  ? Unsupported.remedy(found.file().path())
                  : "Name "
                      + (reference.isImport() ? "a style sheet" : "an image or a font")
                      + ", with its extension.";
      Diagnostic problem =
          isOn && reference.isImport()
              ? Diagnostic.error(
                      (found == null ? "cannot find " : "cannot compile ") + Json.quote(path),
                      remedy)
                  .unsupportedIf(found != null)
              : Diagnostic.warning(
                  "cannot find "
                      + Json.quote(path)
                      + ", so the browser will look for it beside the page",
                  remedy);
      graph.report(transpiled.locate(problem, unit.file(), reference.start(), path));
    }
    return null;
  }
}
