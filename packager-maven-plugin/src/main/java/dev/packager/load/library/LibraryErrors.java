package dev.packager.load.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.js.Scan;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Position;
import dev.packager.model.SourceFile;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.npm.MissingLibrary;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildMessages;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts what goes wrong inside libraries in the user's terms. */
public final class LibraryErrors {
  private static final String OUTSIDE =
      "The import points to a file outside the library, which would then be published. Use a version that imports only its own files.";

  private final Libraries libraries;
  private final LibraryMap map;
  private final SortedSet<Diagnostic> warnings = new TreeSet<>();
  private Map<Library, String> importers = Map.of();

  LibraryErrors(Libraries libraries, LibraryMap map) {
    this.libraries = libraries;
    this.map = map;
  }

  /** Takes a file of the project that imports each library, to say how one is reached. */
  public void setImporters(Map<Library, String> importers) {
    this.importers = importers;
  }

  public SortedSet<Diagnostic> warnings() {
    return warnings;
  }

  /**
   * Whether the import may never run, as a {@code require} in a function. If so, it is a warning.
   */
  boolean tolerates(LibraryFile file, Esbuild.Message error, String specifier) {
    String code = text(file);
    Scan scan = Scan.of(code);
    // A bundle that brings its own require names modules that are inside it.
    boolean isOwnRequire = scan.has(Scan.Trait.REQUIRE_ESCAPES);
    for (Scan.Call call : scan.calls()) {
      if (specifier.equals(call.specifier())
          && Position.of(code, call.start()).equals(error.position())) {
        boolean mayNeverRun = !call.isTopLevel() || call.use() == CompiledModule.Use.DYNAMIC;
        if (mayNeverRun && !isOwnRequire) {
          warnings.add(missing(file, error, specifier).asWarning());
        }
        return mayNeverRun;
      }
    }
    return false;
  }

  Diagnostic missing(LibraryFile file, Esbuild.Message error, String specifier) {
    Library target =
        Request.isBare(specifier) ? map.find(file.library(), specifier) : file.library();
    String remedy =
        target == null
            ? MissingLibrary.remedy(libraries, specifier)
            : Request.isBare(specifier)
                ? MissingLibrary.missingIn(target)
                : target + " has no such file.";
    return at(
        file,
        error.position(),
        Diagnostic.error("cannot find " + Json.quote(specifier), chain(file.library()) + remedy)
            .unsupportedIf(MissingLibrary.isOfNode(specifier)));
  }

  /**
   * The extension of a file that esbuild cannot read, if the code does not name it but computes its
   * path; else null.
   */
  static @Nullable String unnamedType(LibraryFile file, Esbuild.Message error) {
    Matcher type =
        Pattern.compile("No loader is configured for \"\\.(\\w+)\"").matcher(error.text());
    return type.lookingAt()
            && !text(file).contains(PackagePaths.name(error.text()))
            && Scan.of(text(file)).has(Scan.Trait.COMPUTED_CALL)
        ? type.group(1)
        : null;
  }

  public Diagnostic other(LibraryFile file, Esbuild.Message message, boolean isError) {
    String noLoader = "No loader is configured for ";
    if (message.text().startsWith(noLoader)) {
      String name = PackagePaths.name(message.text());
      return at(
          file,
          message.position(),
          Diagnostic.error(
                  "Packager cannot compile " + name,
                  chain(file.library())
                      + "Import a build of the library that is JavaScript and CSS.")
              .unsupported());
    }
    SourceFile source = SourceFile.ofText(file.shown(), file.shown(), text(file));
    // esbuild's notes speak of its own flags and this machine's paths.
    String remedy =
        chain(file.library())
            + "Try another version of "
            + file.library().name()
            + ", or another of its builds.";
    Diagnostic found =
        EsbuildMessages.diagnostic(
            new Esbuild.Message(
                message.id(),
                message.text().replaceAll("(?:\\.\\./)+\\S*?(node_modules/)", "$1"),
                "",
                "",
                message.position()),
            isError,
            source,
            "");
    return found.withRemedy(remedy).unsupportedIf(isError);
  }

  /**
   * Libraries guard the fields of {@code import.meta} that only some bundlers have, but not these
   * two.
   */
  void ofImportMeta(@Nullable LibraryFile file, Esbuild.Message warning) {
    Diagnostic found =
        file == null || !warning.id().equals("empty-import-meta")
            ? null
            : other(file, warning, false);
    if (found != null && found.lineText().startsWith("import.meta.url", found.column() - 1)) {
      warnings.add(found);
    } else if (found != null
        && found.lineText().startsWith("import.meta.glob", found.column() - 1)) {
      throw new PackagerException(
          Diagnostic.error(
                  "import.meta.glob is not supported inside a library",
                  "If the library is part of your workspace, give its source folder an alias in <aliases>.")
              .at(found.file(), "", found.line(), found.column()));
    }
  }

  Diagnostic leadsOut(LibraryFile from, String specifier) {
    String code = text(from);
    return Diagnostic.error("cannot find " + Json.quote(specifier), OUTSIDE)
        .at(from.shown(), code, Math.max(0, code.indexOf(specifier) - 1));
  }

  /** Says nothing of the file, whose very lines may be a secret. */
  Diagnostic outsideFile() {
    return Diagnostic.error("a library imports a file that is outside every library", OUTSIDE);
  }

  public Diagnostic unplaced(Esbuild.Message error) {
    return Diagnostic.error(
        "cannot bundle the libraries: " + error.text(),
        "If the cache folder is damaged, delete it.");
  }

  private String chain(Library library) {
    Library first = libraries.find(library.route().get(0), null);
    String importer = importers.get(importers.containsKey(library) ? library : first);
    List<String> route = importers.containsKey(library) ? List.of(library.name()) : library.route();
    return importer == null
        ? ""
        : "It is reached from " + importer + " through " + String.join(" > ", route) + ".\n";
  }

  private static Diagnostic at(LibraryFile file, @Nullable Position position, Diagnostic problem) {
    return position == null
        ? problem.in(file.shown())
        : problem.at(file.shown(), text(file), position.line() + 1, position.column() + 1);
  }

  private static String text(LibraryFile file) {
    return new String(file.library().read(file.path()), UTF_8);
  }
}
