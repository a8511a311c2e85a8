package dev.packager.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page that the user wrote, ready for our scripts. An entry for a server's pages is one with no
 * parts.
 *
 * @param path its place in the site
 * @param parts its HTML, without the scripts and style sheets that the entry stands for
 * @param modules its entry, and then its inline scripts and styles; none if it is only a template
 */
public record WebPage(
    String path, List<Part> parts, List<SourceFile> modules, List<Diagnostic> warnings) {
  /** A piece of the page. */
  public sealed interface Part {}

  /** Markup, as it is. */
  public record Markup(String html) implements Part {}

  /** Where the first module script was. */
  public record ScriptPlace() implements Part {}

  /** The URL of a public file. */
  public record PublicLink(String path) implements Part {}

  /** The URL of a source, which is published beside the page. */
  public record AssetLink(SourceFile file) implements Part {}

  /** A plain script's URL, which stays, since a server may answer it with a file of its own. */
  public record ScriptLink(String url, String path, SourceFile file) implements Part {}

  /** The key of the module that runs it, or null. */
  public @Nullable String entry() {
    return modules.isEmpty() ? null : PackagePaths.withoutExtension(modules.get(0).path());
  }
}
