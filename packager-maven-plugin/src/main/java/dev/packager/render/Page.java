package dev.packager.render;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Html;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.RemoteScript;
import dev.packager.model.Scripts;
import dev.packager.model.SourceFile;
import dev.packager.store.Sha256;
import dev.packager.tool.WebResources;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The pages that run a package.
 *
 * @param template the user's {@code index.html}, or null
 */
public record Page(
    String title,
    String description,
    List<RemoteScript> remoteScripts,
    @Nullable SourceFile template) {

  /** The whole app in one file. */
  public Content singleFile(Content packageJson) {
    Content body =
        out -> {
          out.write((remoteTags(true) + "<script type=\"application/json\">").getBytes(UTF_8));
          Html.json(packageJson).writeTo(out);
          out.write(("</script>\n" + inline(script("launch"), "")).getBytes(UTF_8));
        };
    return fill("", body);
  }

  /** The page that fetches the package. */
  Content fetching(String packagePath, boolean worker) {
    String attributes = " data-package=\"" + PackagePaths.toUrl(packagePath) + "\"";
    return fill(
        "",
        Content.of(
            remoteTags(false)
                + inline((worker ? script("register") : "") + script("launch"), attributes)));
  }

  /**
   * The page that runs optimized scripts. It has no inline script, so it adds its own to the files.
   */
  Content optimized(Scripts scripts, boolean worker, Map<String, Content> files) {
    StringBuilder head = new StringBuilder();
    for (String style : scripts.styles()) {
      head.append("<link rel=\"stylesheet\" href=\"").append(style).append("\">\n");
    }
    StringBuilder body = new StringBuilder();
    if (hasFallbacks()) {
      body.append(external("fallback", script("fallback"), "", files));
    }
    body.append(scriptTags(false))
        .append(
            external(
                "page", script("watch") + (worker ? script("register") : ""), " defer", files));
    for (String script : scripts.startup()) {
      body.append("<script src=\"").append(script).append("\" defer></script>\n");
    }
    return fill(head.toString(), Content.of(body.toString()));
  }

  private Content fill(String links, Content body) {
    Template html = Template.of(template);
    String head =
        (html.has("meta viewport")
                ? ""
                : "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
            + (html.has("title") ? "" : "<title>" + Html.escape(title) + "</title>\n")
            + (html.has("meta description") || description.isEmpty()
                ? ""
                : "<meta name=\"description\" content=\"" + Html.escape(description) + "\">\n");
    return html.fill(head + links, body);
  }

  private boolean hasFallbacks() {
    for (RemoteScript script : remoteScripts) {
      if (script.urls().size() > 1) {
        return true;
      }
    }
    return false;
  }

  private String remoteTags(boolean fromDisk) {
    return (hasFallbacks() ? inline(script("fallback"), "") : "") + scriptTags(fromDisk);
  }

  private String scriptTags(boolean fromDisk) {
    StringBuilder tags = new StringBuilder();
    for (RemoteScript script : remoteScripts) {
      // On a page opened from disk, "//host/a.js" would mean a file.
      List<String> urls =
          script.urls().stream()
              .map(url -> fromDisk && url.startsWith("//") ? "https:" + url : url)
              .toList();
      tags.append("<script src=\"").append(Html.escape(urls.get(0))).append('"');
      if (!script.integrity().isEmpty()) {
        tags.append(" integrity=\"")
            .append(Html.escape(script.integrity()))
            .append("\" crossorigin=\"anonymous\"");
      }
      if (urls.size() > 1) {
        tags.append(" data-fallbacks=\"")
            .append(Html.escape(Json.text(urls.subList(1, urls.size()))))
            .append('"');
      }
      tags.append("></script>\n");
    }
    return tags.toString();
  }

  private static String script(String name) {
    return WebResources.text("page/" + name + ".js").strip();
  }

  private static String inline(String code, String attributes) {
    return "<script" + attributes + ">" + Html.script(code) + "</script>\n";
  }

  private static String external(
      String name, String code, String attributes, Map<String, Content> files) {
    String path = "assets/" + name + "-" + Sha256.of(code).substring(0, 10) + ".js";
    files.put(path, Content.of(code));
    return "<script src=\"" + path + "\"" + attributes + "></script>\n";
  }
}
