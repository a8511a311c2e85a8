package dev.packager.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.Shown;
import dev.packager.source.PackageScripts;
import java.nio.file.Path;
import java.util.SortedMap;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;

/**
 * The path on its host at which a script's site will be.
 *
 * @param path ends in a slash; {@code ./} for relative links
 */
public record BasePath(String path) {
  /** Tells each tool in its own way. Any other config can read {@code BASE_PATH}. */
  public void tell(Call call, PackageScripts scripts, Path ourScripts) {
    call.set("BASE_PATH", path)
        .give("ng build", "--base-href=" + path)
        .give("astro build", "--base=" + path);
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
    Path page = site.get("index.html");
    if (page == null || !path.startsWith("/")) {
      return null;
    }
    Document document =
        Jsoup.parse(new String(Content.of(page).bytes(), UTF_8), "http://site" + path);
    for (Element element :
        document.select("script[src], link[rel=stylesheet], link[rel=modulepreload]")) {
      String url =
          element.absUrl(element.hasAttr("src") ? "src" : "href").replaceFirst("[?#].*", "");
      if (url.startsWith("http://site/")
          && !url.startsWith("http://site" + path)
          && isOwn(PackagePaths.fromUrl(url), site)) {
        return Diagnostic.error(
                "the site will be at "
                    + path
                    + ", but its page asks for "
                    + Shown.printable(url.substring("http://site".length())),
                "Have the tool's config take its base from the variable BASE_PATH: basePath in Next.js, paths.base in SvelteKit, publicPath in webpack.")
            .in(file);
      }
    }
    return null;
  }

  private static boolean isOwn(String url, SortedMap<String, Path> site) {
    return site.keySet().stream().anyMatch(each -> url.endsWith("/" + each));
  }
}
