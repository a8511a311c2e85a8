package dev.packager.build;

import dev.packager.compile.CompileOptions;
import dev.packager.model.Json;
import dev.packager.model.LibraryArtifact;
import dev.packager.model.Manifest;
import dev.packager.model.RemoteScript;
import dev.packager.source.Layout;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides a package, with the manifest and the defaults already applied.
 *
 * @param nodeModules a folder of npm libraries, or null if there is none
 * @param ref null to detect it
 * @param defaultRef null to detect it
 */
public record BuildSettings(
    Layout layout,
    Manifest manifest,
    CompileOptions compile,
    int coffeeScript,
    List<LibraryArtifact> libraries,
    @Nullable Path nodeModules,
    String version,
    String title,
    String description,
    List<RemoteScript> remoteScripts,
    boolean includeSource,
    @Nullable String ref,
    @Nullable String defaultRef,
    String remote,
    String publishBranch) {

  /** The parameters that {@code unpack} writes back into a POM. */
  Map<String, Object> recorded() {
    return Json.object(
        "title", title,
        "description", description.isEmpty() ? null : description,
        "coffeeScript", coffeeScript,
        "importLiterals", compile.importLiterals() ? true : null,
        "nodeEnv", compile.nodeEnv().equals("production") ? null : compile.nodeEnv());
  }
}
