package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.Scan;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.PackagePaths;
import dev.packager.model.SourceFile;
import dev.packager.model.Task;
import dev.packager.store.Sha256;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** An optimized page's files other than code: large assets, and the styles applied at start-up. */
final class Assets {
  static final String FOLDER = "assets/";

  /** Below this, a request costs more than the bytes of a data URL. */
  private static final int INLINE_LIMIT = 4096;

  private final Map<String, CompiledModule> modules;
  private final SortedMap<String, byte[]> files = new TreeMap<>();
  private final Map<String, CompiledModule> startupStyles = new LinkedHashMap<>();

  /** Takes the key of the module that runs first. */
  Assets(Compilation compilation, String entry) {
    modules = compilation.modules();
    findStartupStyles(entry);
  }

  /** The name of a file whose bytes never change. */
  static String hashed(String name, byte[] bytes, String extension) {
    return name.replaceAll("[^A-Za-z0-9_-]+", "_")
        + "-"
        + Sha256.of(bytes).substring(0, 10)
        + "."
        + extension;
  }

  SortedMap<String, byte[]> files() {
    return files;
  }

  /** The asset's data URL, or the path of its file from the page. */
  String url(CompiledModule asset) {
    SourceFile file = asset.file();
    if (asset.input().form() == Form.PUBLIC) {
      return PackagePaths.toUrl(file.path());
    }
    if (asset.input().form() == Form.ASSET && file.bytes().length <= INLINE_LIMIT) {
      return Scan.strings(asset.content()).get(0);
    }
    String name = PackagePaths.withoutExtension(PackagePaths.name(file.path()));
    String path = FOLDER + hashed(name, file.bytes(), PackagePaths.extension(file.path()));
    files.put(path, file.bytes());
    return path;
  }

  /**
   * What a style module exports: its strings alternate between CSS and another module's key.
   *
   * @param page what goes before the path of a file
   */
  String css(CompiledModule style, String page) {
    StringBuilder css = new StringBuilder();
    List<String> pieces = Scan.strings(style.content());
    for (int i = 0; i < pieces.size(); i++) {
      CompiledModule other = i % 2 == 0 ? null : modules.get(pieces.get(i).substring(1));
      if (other == null || other.input().form() == Form.STYLE) {
        css.append(other == null ? pieces.get(i) : css(other, page));
      } else {
        String url = url(other);
        css.append(url.startsWith("data:") ? "" : page).append(url);
      }
    }
    return css.toString();
  }

  /** Whether the page links the style sheet that this module would apply. */
  boolean isLinked(CompiledModule applied) {
    return startupStyles.containsKey(applied.key());
  }

  /** The style module that an applying module stands for. */
  CompiledModule styleOf(CompiledModule applied) {
    return requireNonNull(modules.get(applied.links().values().iterator().next().target()));
  }

  /** Writes the start-up styles beside the page, where their relative URLs keep their meaning. */
  List<String> linkStyles(Esbuild esbuild) {
    List<StringBuilder> sheets = new ArrayList<>();
    for (CompiledModule applied : startupStyles.values()) {
      // Each by itself, so that a brace left open in one cannot swallow the next.
      String text = css(styleOf(applied), "");
      Esbuild.Transformed minified =
          Task.await(esbuild.transform(text.getBytes(UTF_8), List.of("--loader=css", "--minify")));
      String css = minified.errors().isEmpty() ? minified.code() : text;
      // An @import only counts at the top of a file.
      if (sheets.isEmpty() || css.contains("@import")) {
        sheets.add(new StringBuilder());
      }
      sheets.get(sheets.size() - 1).append(css);
    }
    List<String> paths = new ArrayList<>();
    for (StringBuilder sheet : sheets) {
      byte[] bytes = sheet.toString().getBytes(UTF_8);
      paths.add(hashed("main", bytes, "css"));
      files.put(paths.get(paths.size() - 1), bytes);
    }
    return paths;
  }

  /**
   * Follows static imports in the order in which they run, as far as the first nested package or
   * CommonJS source. Those add styles by hand, and a link would come before theirs in the cascade.
   */
  private void findStartupStyles(String entryPoint) {
    Set<String> seen = new HashSet<>(Set.of(entryPoint));
    Deque<Iterator<Link>> stack = new ArrayDeque<>();
    stack.push(requireNonNull(modules.get(entryPoint)).links().values().iterator());
    while (!stack.isEmpty()) {
      if (!stack.getFirst().hasNext()) {
        stack.pop();
        continue;
      }
      Link link = stack.getFirst().next();
      CompiledModule module = link.isDependency() ? null : modules.get(link.target());
      if (link.use() != CompiledModule.Use.DYNAMIC
          && (module == null || module.input().form() == Form.PACKAGED)) {
        return;
      }
      if (module != null && link.use() == CompiledModule.Use.IMPORT && seen.add(module.key())) {
        if (module.input().form() == Form.APPLIED_STYLE) {
          startupStyles.put(module.key(), module);
        }
        stack.push(module.links().values().iterator());
      }
    }
  }
}
