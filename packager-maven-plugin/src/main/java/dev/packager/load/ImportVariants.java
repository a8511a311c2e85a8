package dev.packager.load;

import dev.packager.model.CompiledModule;
import dev.packager.model.Conventions;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.Rule;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Picks what an import of a file gives: its module, its text, its URL, a worker or a component. */
public record ImportVariants(Graph graph, CompilationUnit from, boolean isVerbatim) {
  /** Vite's types of assets beyond our own. */
  private static final Set<String> DOCUMENTS =
      Set.of("pdf", "txt", "webmanifest", "vtt", "mov", "jfif", "jxl");

  /**
   * Includes the module and returns its key; null if the file cannot be had in that way.
   *
   * @param isBare whether nothing is taken from the import
   */
  public @Nullable String of(
      CompilationUnit file, Query query, CompiledModule.Use use, boolean isBare) {
    GeneratedModules generated = new GeneratedModules(graph);
    Conventions conventions = graph.resolver().conventions();
    String extension = PackagePaths.extension(file.file().path());
    if (query.has("raw")) {
      return generated.text(file, ".raw", file.file().text());
    }
    // No browser could run such a file as it is.
    boolean isCompiled =
        query.has("located")
            && file.kind() == FileKind.CODE
            && !extension.matches("[cm]?js")
            && file.isOwn();
    if (query.isWorker() || isCompiled) {
      return file.kind() == FileKind.CODE ? worker(include(file), query) : null;
    }
    if (query.has("react")
        || (extension.equals("svg")
            && conventions.has(Rule.ANY_FILE)
            && query.words().isEmpty()
            && mentions("ReactComponent"))) {
      return include(SvgComponent.of(file, query.has("react")));
    }
    if (file.kind() == FileKind.STYLE || file.kind() == FileKind.CLASSES) {
      return style(file, query, isBare || conventions.has(Rule.IMPORTS_APPLY_STYLES));
    }
    if (query.has("inline")) {
      return generated.text(
          file, ".inline", MediaTypes.dataUrl(file.file().path(), file.file().bytes()));
    }
    if (file.kind() == FileKind.ASSET) {
      // Browsers take no data URL in <use>.
      boolean isSprite =
          extension.equals("svg")
              && !isVerbatim
              && (file.file().text().contains("<symbol") || mentions("<use "));
      String url = isSprite || query.has("no-inline") ? generated.file(file) : include(file);
      boolean takesDefault =
          use == CompiledModule.Use.REQUIRE
              && conventions.has(Rule.REACT_SCRIPTS)
              && mentions(").default");
      return takesDefault ? generated.withDefault(url) : url;
    }
    if (query.wantsFile() || (conventions.has(Rule.ANY_FILE) && DOCUMENTS.contains(extension))) {
      return generated.file(file);
    }
    return file.kind() == FileKind.OTHER ? null : include(file);
  }

  /** For a module that is to run in a worker. */
  public String worker(String key, Query query) {
    GeneratedModules generated = new GeneratedModules(graph);
    return query.has("url")
        ? generated.workerUrl(key)
        : generated.worker(key, query.has("worker") ? "Worker" : "SharedWorker");
  }

  private String style(CompilationUnit file, Query query, boolean applies) {
    if (query.has("classes") || (file.kind() == FileKind.CLASSES && query.words().isEmpty())) {
      return include(
          file.kind() == FileKind.CLASSES ? file : file.as(".classes", FileKind.CLASSES));
    }
    CompilationUnit sheet =
        query.has("sheet") ? file.as(CssModule.SHEET, FileKind.STYLE) : file.sheet();
    include(sheet);
    GeneratedModules generated = new GeneratedModules(graph);
    return query.has("url")
        ? generated.styleUrl(sheet)
        : applies && !query.has("inline") ? generated.applying(sheet) : sheet.key();
  }

  private boolean mentions(String text) {
    return from.file().text().contains(text);
  }

  private String include(CompilationUnit unit) {
    graph.include(unit);
    return unit.key();
  }
}
