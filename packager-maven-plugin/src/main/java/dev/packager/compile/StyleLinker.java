package dev.packager.compile;

import dev.packager.compile.ImportResolver.Nowhere;
import dev.packager.compile.ImportResolver.Target;
import dev.packager.compile.ImportResolver.ToModule;
import dev.packager.js.Scan;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes a module that exports a style sheet, joined with the URLs and the CSS of the files that it
 * names.
 */
record StyleLinker(Linker.Graph graph, Unit unit, Transpiled transpiled) {
  CompiledModule link() {
    Map<String, Link> links = new LinkedHashMap<>();
    String css = transpiled.code();
    StringBuilder external = new StringBuilder();
    List<String> pieces = new ArrayList<>(List.of(""));
    int copied = 0;
    for (StyleReferences.Reference reference : StyleReferences.in(css)) {
      Unit target = reference.path().isEmpty() ? null : referenced(reference);
      if (target == null && !reference.isImport()) {
        continue;
      }
      int last = pieces.size() - 1;
      pieces.set(last, pieces.get(last) + css.substring(copied, reference.start()));
      copied = reference.end();
      if (target == null) {
        // A browser ignores an @import that follows rules, as it would after one that we inlined.
        String rule = css.substring(reference.start(), reference.end());
        if (last > 0) {
          external.append(rule).append('\n');
        } else {
          pieces.set(0, pieces.get(0) + rule);
        }
        continue;
      }
      graph.include(target);
      links.put("/" + target.key(), new Link(target.key(), false, Use.REQUIRE));
      pieces.set(last, pieces.get(last) + reference.before());
      pieces.addAll(List.of("/" + target.key(), reference.after()));
    }
    pieces.set(0, external + pieces.get(0));
    pieces.set(pieces.size() - 1, pieces.get(pieces.size() - 1) + css.substring(copied));
    StringBuilder content = new StringBuilder("module.exports = ");
    for (int i = 0; i < pieces.size(); i++) {
      content.append(
          i % 2 == 0
              ? Json.quote(pieces.get(i))
              : " + require(" + Json.quote(pieces.get(i)) + ") + ");
    }
    return unit.toModule(content.append(';').toString(), "", links, transpiled.input());
  }

  /**
   * The module with the external imports of the sheets inside it repeated at its top, the only
   * place where a browser heeds them.
   */
  static CompiledModule withImportsOnTop(CompiledModule style, Collection<CompiledModule> inside) {
    StringBuilder rules = new StringBuilder();
    for (CompiledModule sheet : inside) {
      String css =
          sheet.input().form() == CompiledModule.Form.STYLE
              ? Scan.strings(sheet.content()).get(0)
              : "";
      for (StyleReferences.Reference reference : StyleReferences.in(css)) {
        if (reference.isImport()) {
          rules.append(css, reference.start(), reference.end()).append('\n');
        }
      }
    }
    String quoted = Json.quote(rules.toString());
    int literal = style.content().indexOf('"');
    String content =
        style.content().substring(0, literal)
            + quoted.substring(0, quoted.length() - 1)
            + style.content().substring(literal + 1);
    return new CompiledModule(
        style.key(),
        style.file(),
        style.role(),
        content,
        "",
        style.links(),
        style.library(),
        style.input());
  }

  private @Nullable Unit referenced(StyleReferences.Reference reference) {
    String path = reference.path();
    Target target =
        graph.resolver().resolve(unit, ImportResolver.isPath(path) ? path : "./" + path, false);
    if (target instanceof Nowhere
        && !ImportResolver.isPath(path)
        && graph.resolver().resolve(unit, path.replaceFirst("^~", ""), false)
            instanceof ToModule inLibrary) {
      target = inLibrary;
    }
    if (target instanceof ToModule found
        && found.unit().kind() == (reference.isImport() ? FileKind.STYLE : FileKind.ASSET)) {
      return found.unit();
    }
    // It may be a public file, which the browser finds beside the page.
    if (unit.isOwn()) {
      String remedy =
          target instanceof Nowhere nowhere
              ? nowhere.remedy()
              : "Name "
                  + (reference.isImport() ? "a style sheet" : "an image or a font")
                  + ", with its extension.";
      Diagnostic problem =
          Diagnostic.warning(
              "cannot find "
                  + Json.quote(path)
                  + ", so the browser will look for it beside the page",
              remedy);
      graph.report(transpiled.locate(problem, unit.file(), reference.start(), path));
    }
    return null;
  }
}
