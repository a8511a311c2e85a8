package dev.packager.load;

import dev.packager.language.Languages;
import dev.packager.model.Conventions;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.Rule;

/** What a file is to the compiler. Where files share a name, the first kind here takes the key. */
public enum FileKind {
  CODE,
  TEMPLATE,
  DATA,
  STYLE,
  /** A CSS Module, which exports the names of its classes. */
  CLASSES,
  /** A file of Vue's or Svelte's, with a script and style blocks. */
  COMPONENT,
  ASSET,
  /** Kept in {@code source}, but not a module. */
  OTHER;

  public boolean isCompiled() {
    return this == CODE || this == STYLE || this == COMPONENT;
  }

  public static FileKind of(String path) {
    return switch (language(path)) {
      case "js", "cjs", "mjs", "jsx", "civet", "coffee" -> CODE;
      case "ts", "cts", "mts", "tsx" -> stem(path).endsWith(".d") ? OTHER : CODE;
      case "html", "jadelet", "haml", "hamlet" -> TEMPLATE;
      case "json", "cson" -> DATA;
      case "css", "styl" -> STYLE;
      case "scss", "sass" -> Languages.needsTool(path) ? STYLE : OTHER;
      case "vue", "svelte" -> Languages.needsTool(path) ? COMPONENT : OTHER;
      default -> MediaTypes.isAsset(path) ? ASSET : OTHER;
    };
  }

  public static FileKind of(String path, Conventions conventions) {
    return conventions.has(Rule.CSS_MODULES) && isCssModule(path) ? CLASSES : of(path);
  }

  public static boolean isCssModule(String path) {
    return of(path) == STYLE && stem(path).endsWith(".module");
  }

  /** The extension that names the code's language, which in a literate file is not the last. */
  public static String language(String path) {
    String extension = PackagePaths.extension(path);
    return switch (extension) {
      case "litcoffee" -> "coffee";
      case "md" -> PackagePaths.extension(PackagePaths.withoutExtension(path));
      default -> extension;
    };
  }

  /** The path without its extension, or without both in a literate file. */
  public static String stem(String path) {
    String stem = PackagePaths.withoutExtension(path);
    return PackagePaths.extension(path).equals("md") ? PackagePaths.withoutExtension(stem) : stem;
  }
}
