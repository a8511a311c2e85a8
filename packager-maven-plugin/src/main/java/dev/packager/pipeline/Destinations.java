package dev.packager.pipeline;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a build writes: the Maven artifact, the single-file page, and the site's folder.
 *
 * @param served where a jar or a war is to have the page and what it needs, or null
 */
public record Destinations(
    Path packageFile, Path singleFile, Path siteDirectory, @Nullable Path served) {}
