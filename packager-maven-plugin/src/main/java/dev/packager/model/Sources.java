package dev.packager.model;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What there is to compile.
 *
 * @param files sorted by path
 * @param fingerprints of each file's bytes, by origin
 * @param ignored the origins of what git ignores, folders ending in a slash, to explain an absence
 */
public record Sources(
    List<SourceFile> files,
    Map<String, String> fingerprints,
    TsConfig tsconfig,
    Set<String> ignored) {}
