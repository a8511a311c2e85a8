package dev.packager.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.SafeText;
import dev.packager.project.PackageScripts;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import org.jsoup.Jsoup;
import org.jspecify.annotations.Nullable;

/**
 * The path on its host at which a script's site will be.
 *
 * @param path ends in a slash; {@code ./} for relative links
 */
public record BasePath(String path) {
  /** Tells each tool in its own way. Any other config can read {@code BASE_PATH}. */
  public void tell(Call call, PackageScripts scripts, Path ourScripts) {
    call.set("BASE_PATH", path);
    if (scripts.lists("next")) {
      // It has no flag, and fails if our hook is a second --require in NODE_OPTIONS.
      return;
    }
    call.give("ng build", "--base-href=" + path).give("astro build", "--base=" + path);
    if (scripts.lists("react-scripts")) {
      call.set("PUBLIC_URL", path.equals("./") ? "." : path);
    } else if (scripts.lists("nuxt")) {
      call.set("NUXT_APP_BASE_URL", path);
    } else if (scripts.lists("@vue/cli-service")) {
      call.set("VUE_CLI_SERVICE_CONFIG_PATH", ourScripts.resolve("vue-config.cjs").toString());
    } else if (!scripts.lists("@sveltejs/kit")) {
      call.give("vite build", "--base=" + path)
          .give("webpack", "--output-public-path=" + path)
          .give("parcel build", "--public-url=" + path);
    }
  }

  /** The fault of a page that would look for its own files outside the path; else null. */
  public @Nullable Diagnostic check(SortedMap<String, Path> site, String file) {
    for (String url : path.startsWith("/") ? scriptsAndSheets(site) : List.<String>of()) {
      if (!url.startsWith(path) && isOwn(PackagePaths.fromUrl(url), site)) {
        return Diagnostic.error(
                "the site will be at "
                    + path
                    + ", but its page asks for "
                    + SafeText.printable(url),
                "Have the tool's config take its base from the variable BASE_PATH: basePath in Next.js, paths.base in SvelteKit, publicPath in webpack.")
            .in(file);
      }
    }
    return null;
  }

  /** What the site's page loads from its own host, as paths from that host's root. */
  List<String> scriptsAndSheets(SortedMap<String, Path> site) {
    Path page = site.get("index.html");
    String html = page == null ? "" : new String(Content.of(page).bytes(), UTF_8);
    return Jsoup.parse(html, "http://site" + path)
        .select("script[src], link[rel=stylesheet], link[rel=modulepreload]")
        .stream()
        .map(element -> element.absUrl(element.hasAttr("src") ? "src" : "href"))
        .filter(url -> url.startsWith("http://site/"))
        .map(url -> url.replaceAll("^http://site|[?#].*", ""))
        .toList();
  }

  static boolean isOwn(String url, SortedMap<String, Path> site) {
    return site.keySet().stream().anyMatch(each -> url.endsWith("/" + each));
  }
}
