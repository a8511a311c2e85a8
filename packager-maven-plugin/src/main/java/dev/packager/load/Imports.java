package dev.packager.load;

import dev.packager.load.ImportResolver.Nowhere;
import dev.packager.load.ImportResolver.Target;
import dev.packager.load.ImportResolver.ToDependency;
import dev.packager.load.ImportResolver.ToLibrary;
import dev.packager.load.ImportResolver.ToModule;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.Rule;
import dev.packager.store.Fingerprint;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows the imports of one script to the modules that answer them, which join the graph.
 *
 * @param isVerbatim whether the script stays as it is, so that its specifiers cannot be rewritten
 * @param isAsInNode whether it gets CommonJS as Node.js gives it. See {@link
 *     LibraryImports#asInNode}
 * @param reporter is given a problem, and the specifier at which it lies
 */
public record Imports(
    Graph graph,
    CompilationUnit unit,
    boolean isVerbatim,
    boolean isAsInNode,
    BiConsumer<Diagnostic, String> reporter) {
  /**
   * Where an import leads.
   *
   * @param named the key of the module that it names, of which the target may be a variant
   */
  public record Found(Link link, String named) {}

  /** How the script's call stands in it. That is asked only if it matters. */
  public interface Call {
    Use use();

    /** Whether nothing is taken from it. */
    boolean isStatement();

    /** Whether it runs for certain. */
    boolean isTopLevel();

    /** Whether the script has a {@code require} of its own, as a bundle does. */
    boolean mayBeOwnRequire();
  }

  /** Null if it leads nowhere, which has then been reported, or if its library is not known yet. */
  public @Nullable Found follow(String specifier, Call call) {
    Query query = graph.resolver().query(specifier);
    Target target = resolve(query, call.use());
    ImportVariants variants = new ImportVariants(graph, unit, isVerbatim);
    if (target instanceof ToDependency dependency) {
      return new Found(new Link(dependency.name(), true, call.use()), dependency.name());
    } else if (target instanceof ToLibrary script) {
      String key = script.file().key();
      return found(
          query.isWorker()
              ? variants.worker(key, query)
              : isAsInNode && call.use() != Use.REQUIRE
                  ? new GeneratedModules(graph).asInNode(key)
                  : key,
          call);
    } else if (target instanceof ImportResolver.ToPublic file) {
      if (query.has("url")
          || (query.words().isEmpty()
              && !PackagePaths.extension(file.path()).matches("[cm]?[jt]sx?|css|json"))) {
        return found(new GeneratedModules(graph).publicUrl(file.path()), call);
      }
      reportMissing(
          specifier,
          call,
          new Nowhere(
              "It is a public file, which is copied as it is. Add ?url for its URL, or move it among the sources.",
              true));
    } else if (target instanceof ToModule module) {
      boolean isBare = call.isStatement() && (call.use() == Use.IMPORT || unit.inLibrary() != null);
      String key = variants.of(module.unit(), query, call.use(), isBare);
      if (key != null) {
        warnOfCssModule(call, query, module.unit());
        return new Found(new Link(key, false, call.use()), module.unit().key());
      }
      reportMissing(
          specifier, call, new Nowhere(Unsupported.remedy(module.unit().file().path()), true));
    } else if (target instanceof Nowhere nowhere && !nowhere.isWaiting()) {
      if (query.has("located") && !query.isWorker()) {
        // The URL of a file that is not there stays as it was written, since a server may have it.
        reporter.accept(
            Diagnostic.warning(
                "cannot find " + Json.quote(query.path()) + ", so it is not in the site",
                nowhere.remedy()),
            query.path());
        return found(
            new GeneratedModules(graph)
                .text(unit, "." + Fingerprint.of(query.path()), query.path()),
            call);
      }
      reportMissing(query.has("located") ? query.path() : specifier, call, nowhere);
    }
    return null;
  }

  private Target resolve(Query query, Use use) {
    if (!query.isKnown()) {
      return new Nowhere(
          "This suffix needs a Vite plugin. Packager supports ?raw, ?url, ?inline, ?no-inline, ?worker, ?sharedworker and ?react.",
          true);
    }
    ImportResolver.Want want =
        query.wantsFile()
            ? ImportResolver.Want.FILE
            : use == Use.REQUIRE ? ImportResolver.Want.REQUIRE : ImportResolver.Want.IMPORT;
    return query.has("located")
        ? graph.resolver().resolveUrl(unit, query.path(), want)
        : graph.resolver().resolve(unit, query.path(), want);
  }

  private static Found found(String key, Call call) {
    return new Found(new Link(key, false, call.use()), key);
  }

  private void warnOfCssModule(Call call, Query query, CompilationUnit found) {
    if (found.kind() == FileKind.STYLE
        && FileKind.isCssModule(found.file().path())
        && call.use() == Use.IMPORT
        && !call.isStatement()
        && query.words().isEmpty()) {
      reporter.accept(
          Diagnostic.warning(
              "this gives the style sheet's text, and not its class names",
              "For CSS Modules, set <viteConventions> to true. For the text, add ?inline."),
          query.path());
    }
  }

  /** An error, or a warning for a {@code require} that may be guarded. */
  public void reportMissing(String specifier, Call call, Nowhere nowhere) {
    boolean mustExist =
        call.use() == Use.IMPORT
            || (unit.inLibrary() == null && call.use() == Use.DYNAMIC)
            || (call.isTopLevel()
                && (unit.inLibrary() != null
                    || graph.resolver().conventions().has(Rule.REFUSES_BROKEN)));
    if (mustExist || !call.mayBeOwnRequire()) {
      String message =
          (nowhere.exists() ? "cannot compile " : "cannot find ") + Json.quote(specifier);
      reporter.accept(
          mustExist
              ? Diagnostic.error(message, nowhere.remedy())
                  .unsupportedIf(nowhere.exists() || Unsupported.isForATool(specifier))
              : Diagnostic.warning(message, nowhere.remedy()),
          specifier);
    }
  }
}
