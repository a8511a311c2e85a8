package dev.packager.model;

import java.util.List;
import java.util.SortedMap;

/**
 * What an optimized page runs. Paths are relative to the page.
 *
 * @param startup the scripts to run, in order
 * @param styles the style sheets to link, in order
 * @param files those, and the chunks, assets and source maps
 */
public record Scripts(List<String> startup, List<String> styles, SortedMap<String, byte[]> files) {}
