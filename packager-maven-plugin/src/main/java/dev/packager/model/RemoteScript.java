package dev.packager.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A script that the page loads before the package.
 *
 * @param urls its address, then the fallbacks in the order to try them
 * @param integrity a Subresource Integrity value, or empty
 */
public record RemoteScript(List<String> urls, String integrity) {
  /** Reads a URL, or an object with {@code urls} and {@code integrity}. */
  public static RemoteScript fromJson(@Nullable Object json) {
    if (json instanceof String url) {
      return new RemoteScript(List.of(url), "");
    }
    Map<String, Object> fields = Json.asMap(json);
    return new RemoteScript(
        Json.asList(fields.get("urls")).stream().map(String::valueOf).toList(),
        Json.asString(fields.get("integrity"), ""));
  }

  public Map<String, Object> toJson() {
    return Json.object("urls", urls, "integrity", integrity.isEmpty() ? null : integrity);
  }

  public String url() {
    return urls.get(0);
  }
}
