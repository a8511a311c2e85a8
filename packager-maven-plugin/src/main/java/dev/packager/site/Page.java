package dev.packager.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Html;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.OutputNames;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.RemoteScript;
import dev.packager.model.Scripts;
import dev.packager.model.SourceFile;
import dev.packager.model.WebPage;
import dev.packager.store.Sha256;
import dev.packager.tool.WebResources;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The pages that run a package.
 *
 * @param template the user's HTML, or null
 * @param legacyBrowser whether a first script gives it the globals of 2014
 * @param base the path of the site's folder on its host; null if links are relative
 */
public record Page(
    String title,
    String description,
    List<RemoteScript> remoteScripts,
    @Nullable WebPage template,
    @Nullable String base,
    boolean legacyBrowser,
    OutputNames names) {
  /** A larger public file is left beside a page that is one file. */
  private static final int INLINE_LIMIT = 1 << 20;

  /** Its place in the site. */
  String path() {
    return template == null ? "index.html" : template.path();
  }

  /** The key of the module that runs it; null for the package's entry point. */
  public @Nullable String entry() {
    return template == null ? null : template.entry();
  }

  /** The whole app in one file. */
  public Content singleFile(Content packageJson, Map<String, Path> publicFiles) {
    Content body =
        out -> {
          out.write((remoteTags(true) + "<script type=\"application/json\">").getBytes(UTF_8));
          Html.json(packageJson).writeTo(out);
          out.write(("</script>\n" + inline(script("launch"), "")).getBytes(UTF_8));
        };
    return fill(
        legacy(),
        body,
        link -> {
          if (link instanceof WebPage.ScriptPlace) {
            return "";
          }
          if (link instanceof WebPage.AssetLink asset) {
            return MediaTypes.dataUrl(asset.file().path(), asset.file().bytes());
          }
          if (link instanceof WebPage.ScriptLink script) {
            return MediaTypes.dataUrl(script.path(), script.file().bytes());
          }
          String path = ((WebPage.PublicLink) link).path();
          Path file = requireNonNull(publicFiles.get(path));
          return entry() == null || file.toFile().length() > INLINE_LIMIT
              ? PackagePaths.toUrl(path)
              : MediaTypes.dataUrl(path, Content.of(file).bytes());
        });
  }

  /** The page that fetches the package. */
  Content fetching(String packagePath, boolean worker, Map<String, Content> files) {
    String attributes =
        baseAttribute()
            + " data-package=\""
            + Html.escape(prefix())
            + PackagePaths.toUrl(packagePath)
            + "\""
            + (entry() == null
                ? ""
                : " data-entry=\"" + Html.escape(requireNonNull(entry())) + "\"");
    return fill(
        legacy(),
        Content.of(
            remoteTags(false) + inline((worker ? register() : "") + script("launch"), attributes)),
        link -> url(link, files));
  }

  /**
   * The page that runs optimized scripts. It has no inline script, so it adds its own to the files.
   */
  Content optimized(Scripts scripts, boolean worker, Map<String, Content> files) {
    StringBuilder head =
        new StringBuilder(legacyBrowser ? external("legacy", script("legacy"), "", files) : "");
    Scripts.Modules modules = scripts.modules();
    for (String chunk : modules == null ? List.<String>of() : modules.preloads()) {
      head.append("<link rel=\"modulepreload\" href=\"")
          .append(prefix())
          .append(chunk)
          .append("\">\n");
    }
    for (String style : scripts.styles()) {
      head.append("<link rel=\"stylesheet\" href=\"")
          .append(prefix())
          .append(style)
          .append("\">\n");
    }
    StringBuilder body = new StringBuilder();
    if (hasFallbacks()) {
      body.append(external("fallback", script("fallback"), "", files));
    }
    body.append(scriptTags(false))
        .append(
            external(
                "page",
                (modules == null ? "" : modules.prelude())
                    + script("watch")
                    + (worker ? register() : ""),
                " defer" + baseAttribute(),
                files));
    for (String script : scripts.startup()) {
      body.append(
          modules == null
              ? "<script src=\"" + prefix() + script + "\" defer></script>\n"
              : "<script type=\"module\" src=\"" + prefix() + script + "\"></script>\n");
    }
    // In the place of the page's own, they keep their order among its other deferred scripts.
    boolean hasPlace = template != null && template.parts().contains(new WebPage.ScriptPlace());
    return fill(
        head.toString(),
        Content.of(hasPlace ? "" : body.toString()),
        link -> link instanceof WebPage.ScriptPlace ? body.toString() : url(link, files));
  }

  /** What leads from this page to the site's folder. */
  private String prefix() {
    return base != null ? base : "../".repeat(path().split("/").length - 1);
  }

  private String legacy() {
    return legacyBrowser ? inline(script("legacy"), "") : "";
  }

  private String register() {
    return script("register").replace("\"sw.js\"", Json.quote(prefix() + "sw.js"));
  }

  private String baseAttribute() {
    return prefix().isEmpty() ? "" : " data-base=\"" + prefix() + "\"";
  }

  /** The URL of a link, whose file joins the site's if it is a source. */
  private String url(WebPage.Part link, Map<String, Content> files) {
    if (link instanceof WebPage.AssetLink asset) {
      String name = PackagePaths.name(asset.file().path());
      String path =
          names.asset(
              PackagePaths.withoutExtension(name),
              PackagePaths.extension(name),
              Sha256.of(asset.file().bytes()));
      add(path, asset.file(), files);
      return prefix() + PackagePaths.toUrl(path);
    }
    if (link instanceof WebPage.ScriptLink script) {
      add(script.path(), script.file(), files);
      return script.url().startsWith("/") ? prefix() + script.url().substring(1) : script.url();
    }
    return link instanceof WebPage.PublicLink file
        ? prefix() + PackagePaths.toUrl(file.path())
        : "";
  }

  private static void add(String path, SourceFile file, Map<String, Content> files) {
    Content other = files.put(path, Content.of(file.bytes()));
    if (other != null && !Arrays.equals(other.bytes(), file.bytes())) {
      throw new PackagerException(
          Diagnostic.error(
                  "this and another file would both be " + path + " in the site",
                  "Rename one of them, or put [hash] in assetFileNames.")
              .in(file.origin()));
    }
  }

  private Content fill(String links, Content body, Function<WebPage.Part, String> urls) {
    Template html = template == null ? Template.EMPTY : Template.of(joined(template.parts(), urls));
    // An app's page is laid out as its owner wrote it.
    String head =
        (html.has("meta viewport") || entry() != null
                ? ""
                : "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n")
            + (html.has("title") ? "" : "<title>" + Html.escape(title) + "</title>\n")
            + (html.has("meta description") || description.isEmpty()
                ? ""
                : "<meta name=\"description\" content=\"" + Html.escape(description) + "\">\n");
    return html.fill(head + links, body);
  }

  private static String joined(List<WebPage.Part> parts, Function<WebPage.Part, String> urls) {
    StringBuilder html = new StringBuilder();
    boolean isAfterData = false;
    for (WebPage.Part part : parts) {
      String text = part instanceof WebPage.Markup markup ? markup.html() : urls.apply(part);
      // In a data URL, a query would be part of the data.
      html.append(isAfterData && text.startsWith("?") ? "#" : "").append(text);
      isAfterData = !(part instanceof WebPage.Markup) && text.startsWith("data:");
    }
    return html.toString();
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

  private String external(String name, String code, String attributes, Map<String, Content> files) {
    String path = names.own(name, Sha256.of(code));
    files.put(path, Content.of(code));
    return "<script src=\"" + prefix() + path + "\"" + attributes + "></script>\n";
  }
}
