package dev.packager.project;

import dev.packager.model.Alias;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.SafeText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an app's Vite and PostCSS plugins mean to us. None of them is ever run. */
final class Plugins {
  private static final Pattern REACT = Pattern.compile("@vitejs/plugin-react(-swc|-oxc|-refresh)?");
  private static final String PREACT = "@preact/preset-vite";

  /** Without these, names in the sources mean nothing, which shows only in the page. */
  private static final Pattern IMPORTING =
      Pattern.compile(
          "unplugin-(auto-import|vue-components)(/.*)?|vite-plugin-vuetify|@quasar/vite-plugin|@nuxt/ui/vite");

  private static final String VUE_JSX = "@vitejs/plugin-vue-jsx";

  private final String file;
  private final Set<String> postcss = new HashSet<>();
  final Map<String, Object> compilerOptions = new TreeMap<>();
  boolean copiesTemplates;
  final List<Alias> aliases = new ArrayList<>();
  final List<Diagnostic> problems = new ArrayList<>();

  /** Takes the config's path, for messages. */
  Plugins(String file) {
    this.file = file;
  }

  void add(Map<String, Object> plugin) {
    String name = Json.asString(plugin.get("name"), "");
    if (REACT.matcher(name).matches() || name.equals(PREACT)) {
      compilerOptions.put(
          "jsx", "classic".equals(plugin.get("jsxRuntime")) ? "react" : "react-jsx");
      String source =
          Json.asString(plugin.get("jsxImportSource"), name.equals(PREACT) ? "preact" : "");
      if (!source.isEmpty()) {
        compilerOptions.put("jsxImportSource", source);
      }
      Json.asList(plugin.get("inside")).forEach(inner -> warnUnlessHarmless(String.valueOf(inner)));
    } else if (name.equals("@wim.deblauwe/vite-plugin-spring-boot")) {
      copiesTemplates = true;
    } else if (name.equals(VUE_JSX)) {
      compilerOptions.putAll(Map.of("jsx", "react-jsx", "jsxImportSource", "vue"));
    } else if (IMPORTING.matcher(name).matches()
        && !Boolean.FALSE.equals(plugin.get("autoImport"))) {
      problems.add(
          Diagnostic.error(
                  "the plugin "
                      + SafeText.printable(name)
                      + " adds imports to the sources, and Packager does not run it",
                  "Import or register what the sources use, and take the plugin out.")
              .unsupported()
              .in(file));
    } else if (!AllowList.PLUGIN.does(name)) {
      Diagnostic framework = Frameworks.refusal(name);
      if (framework != null) {
        problems.add(framework.in(file));
      } else {
        warnUnlessHarmless(name);
      }
    }
    if (AllowList.PLUGIN.does(name)) {
      AppConfig.unknown(plugin.get("keys"), AllowList.PLUGIN_OPTION)
          .forEach(key -> problems.add(AppConfig.unapplied(key + " of " + name).in(file)));
    }
    if (Boolean.TRUE.equals(plugin.get("takesPlainImports"))) {
      problems.add(
          Diagnostic.error(
                  "SVGR's options make a plain import of an image a component, and for Packager it is a URL",
                  "Add ?react to each such import, and take out include or exportAsDefault.")
              .unsupported()
              .in(file));
    }
    if (name.equals(PREACT) && !Boolean.FALSE.equals(plugin.get("reactAliasesEnabled"))) {
      aliases.add(new Alias("react-dom/test-utils", false, "preact/test-utils", false));
      aliases.add(new Alias("react-dom", false, "preact/compat", false));
      aliases.add(new Alias("react", false, "preact/compat", false));
    }
  }

  private void warnUnlessHarmless(String name) {
    if (!AllowList.PLUGIN.allows(name)) {
      problems.add(
          Diagnostic.warning(
                  "the plugin " + SafeText.printable(name) + " is not run", Diagnostic.USE_NODE)
              .unsupported()
              .in(file));
    }
  }

  /** Refuses a PostCSS plugin without which the style sheets would mean something else. */
  void addPostcss(String name, String config) {
    postcss.add(name);
    if (name.equals("stylelint")) {
      warnUnlessHarmless(name);
    } else if (!AllowList.POSTCSS_PLUGIN.allows(name)) {
      problems.add(
          Diagnostic.error(
                  "the PostCSS plugin "
                      + SafeText.printable(name)
                      + " changes what style sheets mean, and Packager does not run it",
                  "Write plain CSS, which has nesting and variables now, and take the plugin out. Or commit the CSS that it makes.")
              .unsupported()
              .in(config));
    }
  }

  /**
   * The config's options for each tool, with what the PostCSS plugins add.
   *
   * @param templates the folder that has a server's templates, from the app's; or null
   */
  Map<String, Object> tools(
      Map<String, Object> configured, boolean addsPrefixes, @Nullable String templates) {
    Map<String, Object> tools = new TreeMap<>(configured);
    if (addsPrefixes
        || postcss.contains("autoprefixer")
        || postcss.contains("postcss-preset-env")) {
      tools.put("prefixes", Map.of("on", true));
    }
    Map<String, Object> tailwind = new TreeMap<>(Json.asMap(configured.get("tailwind")));
    tailwind.put(
        "nesting", postcss.stream().anyMatch(name -> name.matches("@?tailwindcss/nesting")));
    tailwind.putAll(Json.object("templates", templates));
    tools.put("tailwind", tailwind);
    return tools;
  }

  /** Takes Vite's {@code esbuild} options. */
  void addJsx(Map<String, Object> options) {
    Map.of(
            "jsxFactory",
            "jsxFactory",
            "jsxFragment",
            "jsxFragmentFactory",
            "jsxImportSource",
            "jsxImportSource")
        .forEach(
            (theirs, ours) -> {
              if (options.get(theirs) instanceof String value) {
                compilerOptions.put(ours, value);
              }
            });
    if (options.containsKey("jsxFactory")) {
      compilerOptions.put("jsx", "react");
    }
    if (options.containsKey("jsxInject")) {
      problems.add(
          Diagnostic.error(
                  "esbuild.jsxInject is not supported",
                  "Set jsxImportSource in tsconfig.json, or import the factory in each file.")
              .unsupported()
              .in(file));
    }
  }
}
