package dev.packager.model;

import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a package's {@code distribution}, with what is known about it.
 *
 * @param file what it was compiled from; generated modules have an empty one
 * @param mappings source-map mappings from the content to the file, or empty
 * @param links where each specifier leads, in the order of the code
 * @param library the folder of its npm library, or empty
 * @param input what a bundler should read in place of the content
 */
public record CompiledModule(
    String key,
    SourceFile file,
    Role role,
    String content,
    String mappings,
    Map<String, Link> links,
    String library,
    Input input) {
  /**
   * Stands between the pieces of a style sheet. CSS takes it for another character, so none needs
   * it.
   */
  public static final String JOINT = "\0";

  /** Starts the content of an app's module, on the same line. */
  public static final String STRICT = "\"use strict\";";

  /** Ends the key of the module that applies a style sheet. */
  public static final String APPLIED = ".applied";

  /** Ends the key of the module that gives a library's script as Node.js would import it. */
  public static final String AS_IN_NODE = ".as-in-node";

  /**
   * What a key adds to its file's path if it is one of several modules of that file; else empty.
   */
  public static String variant(String key, SourceFile file) {
    return key.startsWith(file.path() + ".") ? key.substring(file.path().length()) : "";
  }

  public CompiledModule with(Role other) {
    return new CompiledModule(key, file, other, content, mappings, links, library, input);
  }

  /** Why the module is in the package. */
  public enum Role {
    /** A source of the project: always included. */
    SOURCE,
    /** A source that is included only if something imports it. */
    REACHED,
    /** An asset, a library's file or generated code: included when something imports it. */
    SUPPORT
  }

  /** How a module asks for another. */
  public enum Use {
    IMPORT,
    REQUIRE,
    DYNAMIC
  }

  /**
   * The key of a module, or the name of a dependency.
   *
   * @param use of several uses, the one that asks most of a bundler
   * @param isLazy whether any of them is an {@code import()}
   */
  public record Link(String target, boolean isDependency, Use use, boolean isLazy) {
    public Link(String target, boolean isDependency, Use use) {
      this(target, isDependency, use, use == Use.DYNAMIC);
    }
  }

  /** What a bundler's input is. */
  public enum Form {
    JS,

    JSX,
    TS,
    TSX,
    JSON,
    /** CommonJS that needs the loader's own context, and so stays a function that it calls. */
    PACKAGED,
    /**
     * A style sheet. Its input has pieces of CSS and the keys of other modules in turn, with {@link
     * #JOINT} between.
     */
    STYLE,
    /** Applies to the page the style sheet that it links to. */
    APPLIED_STYLE,
    ASSET,
    /** An asset that must be a file of the page's own origin, however small. */
    FILE,
    /** Exports the URL of a public file, whose path is its file's. */
    PUBLIC,
    /** Exports the URL of a worker's script, which runs the first module that it links to. */
    WORKER,
    /** Runs a library's script from the bundle of libraries. A bundler reads it from the disk. */
    LIBRARY
  }

  /**
   * A module for a bundler.
   *
   * @param code null if it is the file's own text
   * @param mappings from the code to the file, or empty
   * @param pure whether importing it has no side effect
   * @param isEsModule whether it is one, or counts as one for {@code import()}
   * @param asFunction the content, with each {@code import()} that a bundler can follow left to it
   */
  public record Input(
      Form form,
      @Nullable String code,
      String mappings,
      boolean pure,
      boolean isEsModule,
      Supplier<String> asFunction) {
    /** One that has no imports, or is not linked yet. */
    public Input(
        Form form, @Nullable String code, String mappings, boolean pure, boolean isEsModule) {
      this(form, code, mappings, pure, isEsModule, () -> Objects.toString(code, ""));
    }
  }

  /** The code that a bundler reads. */
  public String inputCode() {
    return Objects.requireNonNullElseGet(input.code(), file::text);
  }
}
