package dev.packager.load;

import dev.packager.language.component.StylePart;
import dev.packager.load.library.LibraryFile;
import dev.packager.model.CompiledModule;
import dev.packager.model.Conventions;
import dev.packager.model.SourceFile;
import dev.packager.store.Fingerprint;
import dev.packager.tool.WebResources;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A file on its way to being a module.
 *
 * @param inLibrary its place in an npm library, or null
 */
public record CompilationUnit(
    String key,
    SourceFile file,
    FileKind kind,
    String fingerprint,
    @Nullable LibraryFile inLibrary) {
  /** Ours, from the plugin's jar, or null if there is none of that name. */
  static @Nullable CompilationUnit builtIn(String name) {
    String resource = "builtin/" + name + ".js";
    if (!name.matches("[a-z]+") || !WebResources.exists(resource)) {
      return null;
    }
    String key = "node_modules/packager/" + name;
    SourceFile file = SourceFile.ofText(key + ".js", key + ".js", WebResources.text(resource));
    return new CompilationUnit(key, file, FileKind.CODE, Fingerprint.of(file.bytes(), key), null);
  }

  /** A style sheet, an asset or another file of a library that esbuild does not read. */
  public static CompilationUnit inLibrary(LibraryFile place, Conventions conventions) {
    StylePart part = StylePart.of(place.path());
    if (part != null && !place.library().isFile(place.path())) {
      return inLibrary(new LibraryFile(place.library(), part.component()), conventions).style(part);
    }
    FileKind kind = FileKind.of(place.path(), conventions);
    byte[] bytes = place.library().read(place.path());
    SourceFile file = new SourceFile(place.shown(), place.shown(), bytes, kind == FileKind.ASSET);
    return new CompilationUnit(place.key(), file, kind, Fingerprint.of(bytes, place.key()), place);
  }

  /** Another module of the same file. */
  CompilationUnit as(String suffix, FileKind other) {
    return new CompilationUnit(file.path() + part() + suffix, file, other, fingerprint, inLibrary);
  }

  /** A style block of the same component. */
  CompilationUnit style(StylePart part) {
    return new CompilationUnit(
        file.path() + part.suffix(),
        file,
        part.isModule() ? FileKind.CLASSES : FileKind.STYLE,
        fingerprint,
        inLibrary);
  }

  /** What names its style block after the component's path; empty if it is a whole file. */
  public String part() {
    StylePart part = StylePart.of(key);
    return part != null && part.component().equals(file.path()) ? part.suffix() : "";
  }

  /** The file's style sheet: for a CSS Module, with the local names. */
  CompilationUnit sheet() {
    return kind == FileKind.CLASSES ? as(CssModule.SHEET, FileKind.STYLE) : this;
  }

  /** Tells it from every other unit, also in the builds for tests. */
  public String name() {
    return file.origin() + CompiledModule.variant(key, file);
  }

  /** Whether it is a file of the project, not of a library. */
  public boolean isOwn() {
    return inLibrary == null && !key.startsWith("node_modules/");
  }

  /** The folder of its library in the package, or empty. */
  String libraryFolder() {
    return inLibrary == null ? "" : inLibrary.library().label();
  }

  public CompiledModule toModule(
      String content,
      String mappings,
      Map<String, CompiledModule.Link> links,
      CompiledModule.Input input) {
    CompiledModule.Role role =
        isOwn() && kind != FileKind.ASSET
            ? CompiledModule.Role.SOURCE
            : CompiledModule.Role.SUPPORT;
    return new CompiledModule(key, file, role, content, mappings, links, libraryFolder(), input);
  }
}
