package dev.packager.pipeline;

import dev.packager.compile.CompileOptions;
import dev.packager.library.LibrarySettings;
import dev.packager.model.Json;
import dev.packager.model.Manifest;
import dev.packager.model.RemoteScript;
import dev.packager.source.AppOptions;
import dev.packager.source.Layout;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that decides a package, with the manifest and the defaults already applied. */
public record BuildSettings(
    Layout layout,
    Manifest manifest,
    AppOptions app,
    CompileOptions compile,
    LibrarySettings libraries,
    Contents contents,
    Publishing publishing) {

  /** What the package and its page hold besides the modules. */
  public record Contents(
      String version,
      String title,
      String description,
      List<RemoteScript> remoteScripts,
      boolean includeSource) {}

  /**
   * Where the package is published.
   *
   * @param ref null to detect it
   * @param defaultRef null to detect it
   */
  public record Publishing(
      @Nullable String ref, @Nullable String defaultRef, String remote, String branch) {}

  public boolean isApp() {
    return !manifest.isFlat() && layout.hasApp();
  }

  /** The parameters that {@code unpack} writes back into a POM. */
  Map<String, Object> recorded() {
    return Json.object(
        "title",
        contents.title(),
        "description",
        contents.description().isEmpty() ? null : contents.description(),
        "coffeeScript",
        compile.coffeeScript(),
        "importLiterals",
        compile.importLiterals() ? true : null,
        "viteConventions",
        app.viteConventions(),
        "nodeEnv",
        compile.nodeEnv().equals("production") ? null : compile.nodeEnv());
  }
}
