package dev.packager.pipeline;

import java.nio.file.Path;

/** Where a build writes: the Maven artifact, the single-file page, and the site's folder. */
public record Destinations(Path packageFile, Path singleFile, Path siteDirectory) {}
