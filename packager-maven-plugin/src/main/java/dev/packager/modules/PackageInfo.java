package dev.packager.modules;

import dev.packager.model.LibraryArtifact;
import dev.packager.model.Manifest;
import dev.packager.model.RemoteScript;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a package says about itself.
 *
 * @param settings the parameters that rebuilding it needs, by name
 * @param locked the part of its npm lock that rebuilding it needs, or null
 */
public record PackageInfo(
    String version,
    Manifest manifest,
    List<RemoteScript> remoteScripts,
    Map<String, Object> repository,
    Map<String, Object> settings,
    List<LibraryArtifact> libraries,
    @Nullable Map<String, Object> locked) {}
