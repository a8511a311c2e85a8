package dev.packager.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A flat project's {@code pixie.cson} or {@code pixie.json}; with no file, the standard layout. */
public record Manifest(String file, Map<String, Object> json) {
  public static final Manifest NONE = new Manifest("", Map.of());

  public boolean isFlat() {
    return !file.isEmpty();
  }

  /** A field's text, or the fallback. A version is often written as a number. */
  public String text(String key, String fallback) {
    Object value = json.get(key);
    return value instanceof String || value instanceof Number ? value.toString() : fallback;
  }

  /** Specs by name. */
  public Map<String, String> dependencies() {
    Map<String, String> specs = new LinkedHashMap<>();
    for (Map.Entry<String, Object> entry : Json.asMap(json.get("dependencies")).entrySet()) {
      specs.put(entry.getKey(), String.valueOf(entry.getValue()));
    }
    return specs;
  }

  public List<RemoteScript> remoteScripts() {
    return Json.asList(json.get("remoteDependencies")).stream()
        .map(RemoteScript::fromJson)
        .toList();
  }
}
