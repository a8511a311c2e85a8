package dev.packager.site;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import dev.packager.model.RemoteScript;
import dev.packager.model.Scripts;
import dev.packager.model.SourceFile;
import dev.packager.site.docs.Docs;
import dev.packager.store.Sha256;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Package to site. Nothing is hashed or serialized until a file's content is asked for. */
public final class SiteRenderer {
  private final Ref ref;
  private final List<Page> pages;

  private final SiteOptions options;

  /** The files that the app needs to run, by their path from the page. */
  private final SortedMap<String, Content> needed = new TreeMap<>();

  /** The other files beside the page. */
  private final SortedMap<String, Content> extra = new TreeMap<>();

  private @Nullable SortedMap<String, String> hashes;

  /**
   * What goes into a site.
   *
   * @param scripts for each page; none unless optimizing
   * @param licenses the {@code licenses} that the package records
   * @param documents the files that docs are made from
   */
  public record Parts(
      Content packageJson,
      List<Scripts> scripts,
      SortedMap<String, Path> publicFiles,
      Map<String, Object> licenses,
      List<SourceFile> documents) {}

  private SiteRenderer(Ref ref, List<Page> pages, SiteOptions options) {
    this.ref = ref;
    this.pages = pages;

    this.options = options;
  }

  /** The site's files by their path from its root. */
  public static SortedMap<String, Content> render(
      Ref ref, List<Page> pages, SiteOptions options, Parts parts) {
    RefCheck.check(ref, parts.publicFiles().keySet());
    SiteRenderer renderer = new SiteRenderer(ref, pages, options);
    return pages.isEmpty() ? renderer.renderEntries(parts) : renderer.render(parts);
  }

  /** For a server's pages: none of ours, and nothing that only serves one. */
  private SortedMap<String, Content> renderEntries(Parts parts) {
    parts.scripts().get(0).files().forEach((path, bytes) -> needed.put(path, Content.of(bytes)));
    extra.put(packagePath(), parts.packageJson());
    return finish(parts);
  }

  private String packagePath() {
    return PackagePaths.relative(ref.isDefault() ? "" : ref.name(), ref.packagePath());
  }

  private SortedMap<String, Content> render(Parts parts) {
    Page page = pages.get(0);
    String packagePath = packagePath();
    for (int i = 0; i < pages.size(); i++) {
      Page each = pages.get(i);
      if (parts.scripts().isEmpty()) {
        needed.put(each.path(), each.fetching(packagePath, options.serviceWorker(), needed));
      } else {
        Scripts scripts = parts.scripts().get(i);
        scripts
            .files()
            .forEach(
                (path, bytes) ->
                    (path.endsWith(".map") ? extra : needed).putIfAbsent(path, Content.of(bytes)));
        needed.put(each.path(), each.optimized(scripts, options.serviceWorker(), needed));
      }
    }
    (parts.scripts().isEmpty() ? needed : extra).put(packagePath, parts.packageJson());

    if (options.docs()) {
      Docs.render(
              page.title(),
              parts.documents(),
              "../" + PackagePaths.toUrl(packagePath),
              page.remoteScripts())
          .forEach((path, content) -> extra.put("docs/" + path, content));
    }
    extra.put("manifest.appcache", out -> Content.of(appCache(packagePath)).writeTo(out));
    // Browsers keep a worker whose script has gone, so turning it off takes one that retires it.
    if (options.serviceWorker() || !parts.publicFiles().containsKey("sw.js")) {
      extra.put(
          "sw.js",
          out ->
              Content.of(
                      options.serviceWorker()
                          ? ServiceWorker.script(hashes(), page.remoteScripts())
                          : ServiceWorker.retiring())
                  .writeTo(out));
    }
    return finish(parts);
  }

  private SortedMap<String, Content> finish(Parts parts) {
    String packagePath = packagePath();
    if (options.loaderScript()) {
      needed.put("packager-loader.js", Content.of(WebResources.text("packager-loader.js")));
    }
    if (!parts.licenses().isEmpty()) {
      extra.put("third-party-licenses.txt", Content.of(notices(parts.licenses())));
    }
    addPublicFiles(parts.publicFiles());
    SortedMap<String, Content> site = new TreeMap<>();
    for (Map<String, Content> files : List.of(needed, extra)) {
      for (Map.Entry<String, Content> file : files.entrySet()) {
        site.put(
            file.getKey().equals(packagePath)
                ? ref.packagePath()
                : ref.pagePrefix() + file.getKey(),
            file.getValue());
      }
    }
    return site;
  }

  private void addPublicFiles(SortedMap<String, Path> publicFiles) {
    List<Diagnostic> problems = new ArrayList<>();
    Set<String> generated = new TreeSet<>(needed.keySet());
    generated.addAll(extra.keySet());
    for (Map.Entry<String, Path> file : publicFiles.entrySet()) {
      String path = file.getKey();
      if (path.equals("index.html")) {
        continue;
      }
      for (String ours : generated) {
        if ((ours + "/").startsWith(path + "/") || path.startsWith(ours + "/")) {
          String option =
              ours.startsWith("docs/")
                  ? ", or set <docs> to false"
                  : ours.equals("sw.js") ? ", or set <serviceWorker> to false" : "";
          problems.add(
              Diagnostic.error(
                  "the public file " + path + " would replace the generated " + ours,
                  "Rename it" + option + "."));
          break;
        }
      }
      (ServiceWorker.isForTheHost(path) ? extra : needed).put(path, Content.of(file.getValue()));
    }
    PackagerException.throwIfErrors(problems);
  }

  private synchronized SortedMap<String, String> hashes() throws IOException {
    if (hashes == null) {
      SortedMap<String, String> computed = new TreeMap<>();
      for (Map.Entry<String, Content> file : needed.entrySet()) {
        computed.put(file.getKey(), Sha256.of(file.getValue()));
      }
      hashes = computed;
    }
    return hashes;
  }

  /** Browsers have dropped the application cache; older tools read this to mirror an app. */
  private String appCache(String packagePath) throws IOException {
    Page page = pages.get(0);
    Set<String> paths = new LinkedHashSet<>(List.of(page.path(), packagePath));
    paths.addAll(needed.keySet());
    StringBuilder manifest =
        new StringBuilder("CACHE MANIFEST\n# " + Sha256.of(hashes().toString()) + "\n\nCACHE:\n");
    for (String path : paths) {
      manifest.append(PackagePaths.toUrl(path)).append('\n');
    }
    for (RemoteScript script : page.remoteScripts()) {
      manifest.append(script.url().replace(" ", "%20")).append('\n');
    }
    return manifest.append("\nNETWORK:\n*\n").toString();
  }

  private static String notices(Map<String, Object> licenses) {
    StringBuilder text = new StringBuilder();
    for (Map.Entry<String, Object> library : licenses.entrySet()) {
      Map<String, Object> fields = Json.asMap(library.getValue());
      text.append(
          "== "
              + library.getKey()
              + " ("
              + fields.get("license")
              + ")\n\n"
              + fields.get("notice")
              + "\n\n");
    }
    return text.toString();
  }
}
