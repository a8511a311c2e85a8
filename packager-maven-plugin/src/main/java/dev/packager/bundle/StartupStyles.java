package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.load.StyleImports;
import dev.packager.load.StyleText;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.PackagePaths;
import dev.packager.model.Task;
import dev.packager.store.Sha256;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The style sheets that a page of plain scripts applies at start-up, which it links instead. */
final class StartupStyles {
  private static final Pattern INLINE =
      Pattern.compile(Pattern.quote(StyleImports.INLINE) + "([\\w+/=]+)");

  private final Map<String, CompiledModule> modules;
  private final Map<String, CompiledModule> applied = new LinkedHashMap<>();

  /**
   * Follows static imports in the order in which they run, as far as the first nested package or
   * CommonJS source. Those add styles by hand, and a link would come before theirs in the cascade.
   */
  StartupStyles(Compilation compilation, String entry) {
    modules = compilation.modules();
    Set<String> seen = new HashSet<>(Set.of(entry));
    Deque<Iterator<Link>> stack = new ArrayDeque<>();
    stack.push(requireNonNull(modules.get(entry)).links().values().iterator());
    while (!stack.isEmpty()) {
      if (!stack.getFirst().hasNext()) {
        stack.pop();
        continue;
      }
      Link link = stack.getFirst().next();
      CompiledModule module = link.isDependency() ? null : modules.get(link.target());
      if (link.use() != Use.DYNAMIC && (module == null || module.input().form() == Form.PACKAGED)) {
        return;
      }

      if (module != null && link.use() == Use.IMPORT && seen.add(module.key())) {
        if (module.input().form() == Form.APPLIED_STYLE) {
          applied.put(module.key(), module);
        }
        stack.push(module.links().values().iterator());
      }
    }
  }

  boolean has(CompiledModule module) {
    return applied.containsKey(module.key());
  }

  /**
   * Writes them beside the page, where their relative URLs keep their meaning, and returns their
   * paths.
   */
  List<String> link(Esbuild esbuild, Assets assets) {
    List<StringBuilder> sheets = new ArrayList<>();
    for (CompiledModule module : applied.values()) {
      // Each by itself, so that a brace left open in one cannot swallow the next.
      String text =
          StyleText.joined(
              requireNonNull(modules.get(BundleGraph.target(module))), modules::get, assets::url);
      // A page's policy may forbid a sheet from a data URL.
      text =
          INLINE
              .matcher(text)
              .replaceAll(url -> add(Base64.getDecoder().decode(url.group(1)), assets));
      Esbuild.Transformed minified =
          Task.await(esbuild.transform(text.getBytes(UTF_8), List.of("--loader=css", "--minify")));
      String css = minified.errors().isEmpty() ? minified.code() : text;
      // An @import only counts at the top of a file.
      if (sheets.isEmpty() || css.contains("@import")) {
        sheets.add(new StringBuilder());
      }
      sheets.get(sheets.size() - 1).append(css);
    }
    return sheets.stream().map(sheet -> add(sheet.toString().getBytes(UTF_8), assets)).toList();
  }

  private static String add(byte[] css, Assets assets) {
    String path = PackagePaths.name(assets.names.sheet("main", Sha256.of(css)));
    assets.files().put(path, css);
    return path;
  }
}
