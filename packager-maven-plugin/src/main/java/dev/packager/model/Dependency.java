package dev.packager.model;

import java.util.function.Supplier;

/**
 * A package that the project depends on.
 *
 * @param name what {@code require} calls it
 * @param spec where it came from, as the user wrote it
 * @param sha256 the hash of its JSON
 * @param content parses the package when called, which an up-to-date build never does
 * @param testOnly whether only tests may see it; it is then never published
 */
public record Dependency(
    String name, String spec, String sha256, Supplier<BrowserPackage> content, boolean testOnly) {}
