package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.language.css.StyleReferences;
import dev.packager.load.LoadedFile;
import dev.packager.load.StyleImports;
import dev.packager.load.StyleLinker;
import dev.packager.load.StyleText;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildMessages;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An app's style sheets, bundled into one file for each list of them. It is a call of its own: with
 * the scripts, esbuild would give each chunk every sheet that it can reach, lazily too, and would
 * keep those of modules that are tree-shaken.
 */
final class SheetBundle implements Esbuild.Inputs {
  private static final String LIST = BundleGraph.GLUE + "sheets/";

  private final AppModules modules;
  private final Assets assets;
  private final List<List<String>> lists;
  private final String folder;

  /** Takes lists of the sheets' keys, and the folder of the site that their files will be in. */
  SheetBundle(AppModules modules, Assets assets, Collection<List<String>> lists, String folder) {
    this.folder = folder;
    this.modules = modules;
    this.assets = assets;
    this.lists = List.copyOf(lists);
  }

  /** The CSS of each list. */
  Map<List<String>, byte[]> bundle(Esbuild esbuild) {
    Map<List<String>, byte[]> css = new HashMap<>();

    List<String> entries = IntStream.range(0, lists.size()).mapToObj(i -> LIST + i).toList();
    Esbuild.Bundled bundled =
        esbuild.bundle(
            new Esbuild.Job(
                null,
                entries,
                List.of("--bundle", "--minify", "--metafile", "--outdir=."),
                this,
                null));
    for (Esbuild.Message error : bundled.errors()) {
      SourceFile file = modules.unit(error.file().substring(Esbuild.VIRTUAL.length())).file();
      modules.report(EsbuildMessages.diagnostic(error, true, file, ""));
    }
    PackagerException.throwIfErrors(List.copyOf(modules.diagnostics()));
    modules.countSheets(bundled.metafile());
    bundled
        .metafile()
        .outputs()
        .forEach(
            (path, output) -> {
              List<String> list = list(output.entryPoint());
              String text = new String(requireNonNull(bundled.files().get(path)), UTF_8);
              boolean hasMoved =
                  output.imports().stream().anyMatch(each -> each.use() == Use.IMPORT)
                      && text.contains("layer");
              css.put(list, ((hasMoved ? layerOrder(list) : "") + text).getBytes(UTF_8));
            });
    return css;
  }

  /** esbuild moves imports from elsewhere to the top. */
  private String layerOrder(List<String> list) {
    return StyleImports.layerOrder(
        list.stream()
            .map(key -> StyleText.joined(modules.get(key), modules::get, other -> ""))
            .collect(Collectors.joining()));
  }

  /** esbuild does not take a bare string in {@code image-set()} for a URL. */
  private static String withUrls(String css) {
    StringBuilder result = new StringBuilder(css);
    List<StyleReferences.Reference> all =
        css.contains("image-set(") ? StyleReferences.in(css) : List.of();
    for (int i = all.size() - 1; i >= 0; i--) {
      if ("\"'".indexOf(css.charAt(all.get(i).start())) >= 0) {
        result.insert(all.get(i).end(), ')').insert(all.get(i).start(), "url(");
      }
    }
    return result.toString();
  }

  private List<String> list(String entry) {
    return lists.get(Integer.parseInt(PackagePaths.name(entry)));
  }

  @Override
  public Esbuild.Loaded load(String path) {
    String css;
    if (path.startsWith(LIST)) {
      css =
          IntStream.range(0, list(path).size())
              .mapToObj(i -> "@import \"" + i + "\";")
              .collect(Collectors.joining());
    } else {
      LoadedFile sheet = modules.load(path);
      css = sheet == null ? "" : withUrls(sheet.text(modules.unit(path).file()));
      if (sheet != null) {
        new StyleLinker(modules, modules.unit(path), sheet).check();
      }
    }
    return new Esbuild.Loaded(css.getBytes(UTF_8), "css", null);
  }

  @Override
  public Esbuild.Resolved resolve(String importer, String url, Use use) {
    if (importer.startsWith(LIST)) {
      return Esbuild.Resolved.virtual(list(importer).get(Integer.parseInt(url)), false);
    }
    String path = StyleReferences.pathIn(url);
    boolean isImport = use == Use.IMPORT;
    StyleLinker.Found found =
        path.isEmpty()
            ? null
            : new StyleLinker(
                    modules, modules.unit(importer), requireNonNull(modules.load(importer)))
                .follow(path, isImport);
    if (found != null && isImport && !found.isPublicSheet()) {
      return Esbuild.Resolved.virtual(found.key(), false);
    }
    String fromPage =
        found == null
            ? url
            : isImport
                ? PackagePaths.toUrl(found.key())
                : assets.url(modules.get(found.key())) + StyleReferences.fragmentIn(url);
    // With no page of ours to start from, what is not found is looked for beside the sheet.
    boolean stays =
        found == null
            ? path.isEmpty()
                || url.startsWith("/")
                || modules.resolver().conventions().site().hasNoPage()
            : fromPage.startsWith("data:");
    return Esbuild.Resolved.external(stays ? fromPage : Assets.reference(folder, fromPage));
  }
}
