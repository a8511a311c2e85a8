package dev.packager.load.library;

import dev.packager.language.component.StylePart;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.npm.Library;
import dev.packager.store.FileNames;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A file in a library, by its path from the library's folder. */
public record LibraryFile(Library library, String path) {
  /**
   * Ends the name of a file that our own compilers make a module of, for Java's and Go's patterns.
   */
  static final String RESOURCE =
      "(?i)\\.(css|styl|scss|sass|html|jadelet|haml|hamlet|cson|civet|coffee|litcoffee|"
          + String.join("|", MediaTypes.ASSETS)
          + ")$";

  /** Ends the name of a file that a framework's compiler must see before esbuild does. */
  static final String COMPONENT = "\\.(vue|svelte|svelte\\.[jt]s)$";

  private static final Pattern RESOURCE_NAME = Pattern.compile(RESOURCE);

  /** Whether it is a style sheet, an asset or another file that esbuild leaves to our compilers. */
  public boolean isResource() {
    return isResource(path);
  }

  static boolean isResource(String path) {
    return RESOURCE_NAME.matcher(path).find();
  }

  public boolean isComponent() {
    return path.matches("(?s).*" + COMPONENT);
  }

  /** Whether it is a file, or a style block of one. */
  public boolean exists() {
    StylePart part = StylePart.of(path);
    return library.isFile(part == null ? path : part.component());
  }

  boolean isStyle() {
    return PackagePaths.extension(path).matches("css|styl|s[ac]ss");
  }

  /** Its path in the package, and in messages. */
  public String shown() {
    return library.label() + "/" + path;
  }

  /**
   * The key of its module. {@code a.css.js} keeps its extension, which leaves room for {@code
   * a.css}.
   */
  public String key() {
    String stem = PackagePaths.withoutExtension(path);
    return library.label()
        + "/"
        + (path.endsWith(".js") && PackagePaths.extension(stem).isEmpty() ? stem : path);
  }

  /** The folder from which esbuild follows its imports. */
  public Path folder() {
    return FileNames.resolve(library.seenAt(), PackagePaths.folder(path));
  }
}
