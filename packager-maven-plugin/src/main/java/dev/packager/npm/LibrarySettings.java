package dev.packager.npm;

import dev.packager.model.LibraryArtifact;
import java.nio.file.Path;
import java.util.List;

/**
 * Where a project's npm libraries come from.
 *
 * @param base the folder that may hold its {@code package.json}
 * @param nodeModules a folder of libraries, which need not exist
 * @param needsLock whether a {@code package.json} counts only with a lock. In the flat layout one
 *     is often left from the older tools, and must not make the build need a registry
 */
public record LibrarySettings(
    Path base, List<LibraryArtifact> artifacts, Path nodeModules, boolean needsLock) {}
