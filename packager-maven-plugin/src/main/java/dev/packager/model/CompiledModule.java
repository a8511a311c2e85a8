package dev.packager.model;

import java.util.Map;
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

  /** Why the module is in the package. */
  public enum Role {
    /** A source of the project: always included. */
    SOURCE,
    /** An asset, a library's file or generated code: included when something imports it. */
    SUPPORT
  }

  /** How a module asks for another. */
  public enum Use {
    IMPORT,
    REQUIRE,
    DYNAMIC
  }

  /** The key of a module, or the name of a dependency. */
  public record Link(String target, boolean isDependency, Use use) {}

  /** What a bundler's input is. */
  public enum Form {
    JS,
    /** JavaScript whose default imports of CommonJS follow Node's rule: the whole exports. */
    NODE_JS,
    JSX,
    TS,
    TSX,
    JSON,
    /** CommonJS that needs the loader's own context, and so stays a function that it calls. */
    PACKAGED,
    /** The content joins strings and other modules' exports into a style sheet. */
    STYLE,
    /** Applies to the page the style sheet that it links to. */
    APPLIED_STYLE,
    ASSET
  }

  /**
   * A module for a bundler.
   *
   * @param code null if it is the file's own text
   * @param mappings from the code to the file, or empty
   * @param pure whether its library says that importing it has no side effect
   */
  public record Input(Form form, @Nullable String code, String mappings, boolean pure) {}
}
