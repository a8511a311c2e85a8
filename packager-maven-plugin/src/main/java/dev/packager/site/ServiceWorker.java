package dev.packager.site;

import dev.packager.model.Json;
import dev.packager.model.RemoteScript;
import dev.packager.store.Sha256;
import dev.packager.tool.WebResources;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.regex.Pattern;

/** Writes the {@code sw.js} that lies beside a page. */
public final class ServiceWorker {
  private static final Pattern FOR_THE_HOST =
      Pattern.compile("CNAME|_headers|_redirects|(.*/)?\\.(?!\\./).*");

  private ServiceWorker() {}

  /** Hosts read these and may not serve them, and one missing file would fail the whole version. */
  static boolean isForTheHost(String path) {
    return FOR_THE_HOST.matcher(path).matches();
  }

  /**
   * The worker that keeps one version of a site for offline use.
   *
   * @param sha256ByPath the hash in hex of each file, by its unescaped path from the page's folder
   */
  public static String script(
      SortedMap<String, String> sha256ByPath, List<RemoteScript> remoteScripts) {
    List<List<String>> files =
        sha256ByPath.entrySet().stream()
            .filter(file -> !isForTheHost(file.getKey()))
            .map(file -> List.of(file.getKey(), file.getValue()))
            .toList();
    Map<String, Object> manifest =
        Json.object(
            "files",
            files,
            "remoteScripts",
            remoteScripts.stream().map(RemoteScript::toJson).toList());
    manifest.put("id", Sha256.of(Json.text(manifest)));
    // A worker that is already installed reads this line too, to learn of a deploy.
    return "const MANIFEST_1=" + Json.text(manifest) + ";\n" + WebResources.text("sw.js");
  }

  /** The worker that replaces an installed one, deletes what it stored, and removes itself. */
  public static String retiring() {
    return WebResources.text("sw-retiring.js");
  }
}
