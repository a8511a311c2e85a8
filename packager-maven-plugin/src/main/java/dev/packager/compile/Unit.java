package dev.packager.compile;

import dev.packager.compile.npm.NpmLibrary;
import dev.packager.model.CompiledModule;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.store.Fingerprint;
import dev.packager.tool.WebResources;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A file on its way to being a module.
 *
 * @param library the npm library that it belongs to, or null
 */
record Unit(
    String key, SourceFile file, FileKind kind, String fingerprint, @Nullable NpmLibrary library) {
  /** Ours, from the plugin's jar, or null if there is none of that name. */
  static @Nullable Unit builtIn(String name) {
    String resource = "builtin/" + name + ".js";
    if (!name.matches("[a-z]+") || !WebResources.exists(resource)) {
      return null;
    }
    String key = "node_modules/packager/" + name;
    SourceFile file = SourceFile.ofText(key + ".js", key + ".js", WebResources.text(resource));
    return new Unit(key, file, FileKind.CODE, Fingerprint.of(file.bytes(), key), null);
  }

  static Unit inLibrary(NpmLibrary library, String path) {
    String inPackage = library.folder() + "/" + path;
    FileKind kind = FileKind.of(path);
    byte[] bytes = library.read(path);
    SourceFile file = new SourceFile(inPackage, inPackage, bytes, kind == FileKind.ASSET);
    String key = inPackage.endsWith(".js") ? PackagePaths.withoutExtension(inPackage) : inPackage;
    return new Unit(key, file, kind, Fingerprint.of(bytes, key), library);
  }

  /** Whether it is a file of the project, not of a library. */
  boolean isOwn() {
    return library == null && !key.startsWith("node_modules/");
  }

  /** The folder of its library in the package, or empty. */
  String libraryFolder() {
    return library == null ? "" : library.folder();
  }

  CompiledModule toModule(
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
