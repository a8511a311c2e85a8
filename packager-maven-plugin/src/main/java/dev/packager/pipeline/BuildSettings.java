package dev.packager.pipeline;

import dev.packager.load.CompileOptions;
import dev.packager.model.Json;
import dev.packager.model.Manifest;
import dev.packager.model.Ref;
import dev.packager.model.RemoteScript;
import dev.packager.node.NodeOptions;
import dev.packager.npm.LibrarySettings;
import dev.packager.project.AppOptions;
import dev.packager.project.Layout;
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
    Publishing publishing,
    NodeOptions node) {

  /**
   * What the package and its page hold besides the modules.
   *
   * @param legacyBrowser whether the page has the globals that a browser had in 2014
   */
  public record Contents(
      String version,
      String title,
      String description,
      List<RemoteScript> remoteScripts,
      boolean includeSource,
      boolean legacyBrowser) {}

  /**
   * Where the package is published.
   *
   * @param ref null to detect it
   * @param defaultRef null to detect it
   * @param repository the fields of {@code PACKAGE.repository} for as long as git names no remote
   */
  public record Publishing(
      @Nullable String ref,
      @Nullable String defaultRef,
      String remote,
      String branch,
      Map<String, String> repository) {}

  public boolean isApp() {
    return node.isAlways() || (!manifest.isFlat() && layout.hasApp());
  }

  /** What the package says of its repository. */
  Map<String, Object> repository(Ref ref) {
    Map<String, Object> fields =
        Json.object("branch", ref.name(), "default_branch", ref.defaultRef());
    if (ref.repository().isEmpty()) {
      fields.putAll(publishing.repository());
      fields.putAll(
          Json.object("branch", publishing.ref(), "default_branch", publishing.defaultRef()));
    } else {
      fields.put("full_name", ref.repository());
    }
    if (manifest.isFlat() && fields.containsKey("full_name")) {
      fields.putIfAbsent("url", "https://api.github.com/repos/" + fields.get("full_name"));
    }
    fields.put("publishBranch", publishing.branch());
    return fields;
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
        "legacyBrowser",
        (contents.legacyBrowser() || manifest.isFlat()) ? contents.legacyBrowser() : null,
        "nodeEnv",
        compile.nodeEnv().equals("production") ? null : compile.nodeEnv());
  }
}
