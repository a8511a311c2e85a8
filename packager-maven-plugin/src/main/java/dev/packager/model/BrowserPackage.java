package dev.packager.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A package in the published format. It is a view of the JSON, so that keys we do not know are
 * kept. Nobody changes the maps after construction.
 */
public record BrowserPackage(Map<String, Object> json) {
  /** The version of what we store under the {@code packager} key. */
  public static final int FORMAT = 1;

  /** What a package of the layout {@code site} has to say for itself. */
  public static final String ONLY_A_SITE =
      "it was built by the app's own tools, or only from <entries>, so it has a site and no modules";

  /** Files by path, each with {@code content}; empty in a production package. */
  public Map<String, Object> source() {
    return Json.asMap(json.get("source"));
  }

  /**
   * Modules by key, each with {@code content}, and perhaps {@code sourcePath} and {@code mappings}.
   */
  public Map<String, Object> distribution() {
    return Json.asMap(json.get("distribution"));
  }

  public Map<String, BrowserPackage> dependencies() {
    Map<String, BrowserPackage> nested = new LinkedHashMap<>();
    for (Map.Entry<String, Object> entry : Json.asMap(json.get("dependencies")).entrySet()) {
      nested.put(entry.getKey(), new BrowserPackage(Json.asMap(entry.getValue())));
    }
    return nested;
  }

  public String entryPoint() {
    String entryPoint = Json.asString(json.get("entryPoint"), "");
    return entryPoint.isEmpty() ? "main" : entryPoint;
  }

  /** The version, or empty. */
  public String version() {
    return Json.asString(json.get("version"), "");
  }

  /** What Packager recorded for rebuilding the package; empty if another tool made it. */
  public Map<String, Object> packager() {
    return Json.asMap(json.get("packager"));
  }

  /** The scripts that must run before the package, in order. */
  public List<RemoteScript> remoteScripts() {
    Object detailed = packager().get("remoteScripts");
    return Json.asList(detailed != null ? detailed : json.get("remoteDependencies")).stream()
        .map(RemoteScript::fromJson)
        .filter(script -> !script.urls().isEmpty())
        .toList();
  }

  /** A copy with the key set, or without the key if the value is null. */
  public BrowserPackage with(String key, @Nullable Object value) {
    Map<String, Object> copy = new LinkedHashMap<>(json);
    if (value == null) {
      copy.remove(key);
    } else {
      copy.put(key, value);
    }
    return new BrowserPackage(copy);
  }
}
