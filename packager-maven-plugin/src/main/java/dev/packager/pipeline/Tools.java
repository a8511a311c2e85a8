package dev.packager.pipeline;

import dev.packager.npm.registry.RegistryTools;
import dev.packager.tool.Artifacts;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How to find and run the compilers.
 *
 * @param esbuild the user's own binary, or null for ours
 * @param engine {@code auto}, {@code v8} or {@code graal}
 * @param timeLimit for compiling one file
 */
public record Tools(
    Artifacts artifacts,
    RegistryTools registry,
    Path cacheDirectory,
    @Nullable Path esbuild,
    String engine,
    Duration timeLimit) {}
