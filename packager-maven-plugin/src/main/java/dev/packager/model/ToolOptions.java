package dev.packager.model;

import java.util.Map;

/**
 * What a project's config says to the compilers that come from npm.
 *
 * @param app the folder of {@code package.json}, from the POM's folder
 * @param byTool as {@code config/tools.ts} gives them
 */
public record ToolOptions(String app, Map<String, Object> byTool) {
  public static final ToolOptions NONE = new ToolOptions("", Map.of());
}
