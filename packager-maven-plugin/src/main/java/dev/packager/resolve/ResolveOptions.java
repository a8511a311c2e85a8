package dev.packager.resolve;

import dev.packager.model.Log;
import java.nio.file.Path;

/**
 * What resolving needs to know.
 *
 * @param base the folder that holds the lock file, and where {@code file:} paths start
 * @param frozen whether to fail rather than change the lock file
 * @param offline whether to fail rather than make a request
 */
public record ResolveOptions(
    Path base,
    Path cacheDirectory,
    String pagesUrl,
    boolean frozen,
    boolean offline,
    Limits limits,
    Network network,
    Log log) {}
