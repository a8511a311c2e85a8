package dev.packager.pipeline;

import java.nio.file.Path;
import java.util.List;

/**
 * What a build has on disk.
 *
 * @param siteFiles the site's files, by their path in its folder, which may hold others too
 */
public record Outputs(Path packageFile, Path siteDirectory, List<String> siteFiles) {}
