package dev.packager.source;

import dev.packager.model.Alias;
import dev.packager.model.Constants;
import dev.packager.model.Conventions;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Manifest;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Shown;
import dev.packager.model.TextDecoder;
import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** The POM, {@code package.json}, the config files and {@code .env} to a project's conventions. */
public final class AppReader {
  /**
   * Marks a value that a stand-in gave, as in {@code config/stand-in.ts}, also once or twice
   * quoted.
   */
  private static final Pattern UNKNOWN = Pattern.compile("(?:\\x01|\\\\u0001)packager:(\\S+)");

  private final Layout layout;
  private final AppOptions options;
  private final ConfigRunner runner;
  private final List<Diagnostic> problems = new ArrayList<>();
  private Map<String, Object> config = Map.of();
  private String configFile = "pom.xml";

  private AppReader(Layout layout, AppOptions options, ConfigRunner runner) {
    this.layout = layout;
    this.options = options;
    this.runner = runner;
  }

  public static App read(
      Layout layout, Manifest manifest, AppOptions options, ConfigRunner runner) {
    AppReader reader = new AppReader(layout, options, runner);
    App app =
        !manifest.isFlat() && layout.hasApp() ? reader.app() : reader.other(manifest.isFlat());
    PackagerException.throwIfErrors(reader.problems);
    return app;
  }

  private App other(boolean isFlat) {
    boolean isOn = Boolean.TRUE.equals(options.viteConventions());
    if (isOn) {
      configure(false, null, null);
    }
    if (!isFlat && !Files.exists(layout.sources())) {
      explainNoSources();
    } else if (!isFlat
        && Files.exists(layout.base().resolve("index.html"))
        && !layout.sources().equals(layout.base())
        && !Files.exists(layout.publicFiles().resolve("index.html"))) {
      problems.add(
          Diagnostic.warning(
                  "this page is ignored, because the project has "
                      + layout.origin(layout.sources()),
                  "Move it to "
                      + layout.origin(layout.publicFiles())
                      + " to make it the template. Or, to build what it links to, remove that source folder and any <sourceDirectory>.")
              .in("index.html"));
    }
    // The flat layout gets no constant that its POM does not ask for.
    boolean hasConstants =
        !isFlat || isOn || !options.env().isEmpty() || !options.define().isEmpty();
    Conventions conventions =
        new Conventions(
            isOn ? Conventions.Flavor.VITE : Conventions.Flavor.OWN,
            layout.origin(isFlat ? layout.base() : layout.sources()),
            base(options.basePath(), "pom.xml"),
            hasConstants ? constants() : Constants.NONE,
            pomAliases(),
            false,
            Map.of());
    return new App(conventions, List.of(), layout.publicFiles(), Map.of(), Map.of(), problems);
  }

  private void explainNoSources() {
    boolean hasManifest = Files.exists(layout.app().resolve("package.json"));
    if (hasManifest) {
      problems.addAll(
          Frameworks.check(packageJson(), layout.origin(layout.app().resolve("package.json"))));
    }
    if (problems.stream().noneMatch(Diagnostic::isError)
        && (hasManifest || !layout.app().equals(layout.base()))
        && layout.sources().endsWith("src/main/web")) {
      problems.add(
          Diagnostic.error(
                  "there are no sources here, and no app: that has a package.json, and an index.html beside it or in public/",
                  "Set <appDirectory> to the app's folder, or create src/main/web/main.ts.")
              .in(layout.origin(layout.app().resolve("package.json"))));
    }
  }

  private Map<String, Object> packageJson() {
    Path file = layout.app().resolve("package.json");
    String text = TextDecoder.read(file, layout.origin(file));
    try {
      return Json.asMap(Json.parse(text));
    } catch (Json.SyntaxException e) {
      throw new PackagerException(e.in(layout.origin(file), text));
    }
  }

  private App app() {
    Map<String, Object> manifest = packageJson();
    String folder = layout.origin(layout.app());
    String manifestFile = FileNames.follow(folder, "package.json");
    problems.addAll(Frameworks.check(manifest, manifestFile));
    PackagerException.throwIfErrors(problems);
    Path vite = ConfigFiles.vite(layout.app());
    boolean isCreateReactApp =
        vite == null
            && Files.exists(layout.app().resolve("public/index.html"))
            && (!Files.exists(layout.app().resolve("index.html"))
                || Json.text(manifest).contains("\"react-scripts\""));
    // Create React App never reads a PostCSS config.
    Path postcss = isCreateReactApp ? null : ConfigFiles.postcss(layout.app());
    configure(isCreateReactApp, vite, postcss);
    Plugins plugins = plugins(postcss == null ? configFile : layout.origin(postcss));
    if (isCreateReactApp) {
      // React has had its automatic runtime since 16.14.
      boolean isOld =
          Json.asString(Json.asMap(manifest.get("dependencies")).get("react"), "")
              .matches("~?16\\.(\\d|1[0-3])\\..*|[~^]?15\\..*");
      plugins.compilerOptions.put("jsx", isOld ? "react" : "react-jsx");
    } else {
      Json.asMap(Json.asMap(manifest.get("postcss")).get("plugins"))
          .keySet()
          .forEach(name -> plugins.addPostcss(name, manifestFile));
    }
    problems.addAll(plugins.problems);
    String root = Json.asString(config.get("root"), folder);
    String own =
        Json.asString(
            config.get("base"),
            isCreateReactApp
                ? Json.asString(manifest.get("homepage"), "/").replaceFirst("^https?://[^/]*", "/")
                : "/");
    String chosen = options.basePath() != null ? options.basePath() : options.pagesPath();
    Conventions conventions =
        new Conventions(
            Boolean.FALSE.equals(options.viteConventions())
                ? Conventions.Flavor.OWN
                : isCreateReactApp ? Conventions.Flavor.CREATE_REACT_APP : Conventions.Flavor.VITE,
            root,
            chosen != null
                ? base(chosen, "pom.xml")
                : base(known(own, "base", "<basePath>"), configFile),
            constants(),
            aliases(plugins, manifest),
            Boolean.TRUE.equals(config.get("camelCase")),
            plugins.compilerOptions);
    Map<String, Object> proxy =
        config.containsKey("proxy") && !isCreateReactApp
            ? Json.asMap(config.get("proxy"))
            : Json.object("/", manifest.get("proxy"));
    return new App(
        conventions,
        pages(root, isCreateReactApp),
        publicFiles(root),
        proxy,
        Json.asMap(config.get("sass")),
        problems);
  }

  private void configure(boolean isCreateReactApp, @Nullable Path vite, @Nullable Path postcss) {
    if (vite == null && postcss == null && !ConfigFiles.hasEnv(layout.app())) {
      config =
          Json.object(
              "meta",
              startingWith("VITE_", runner.environment()),
              "process",
              startingWith("REACT_APP_", runner.environment()));
      return;
    }
    configFile = vite == null ? configFile : layout.origin(vite);
    Map<String, Object> request =
        Json.object(
            "mode",
            options.mode().name(),
            "command",
            options.mode().isServing() ? "serve" : "build",
            "folder",
            layout.origin(layout.app()),
            "isCreateReactApp",
            isCreateReactApp,
            "env",
            new TreeMap<>(options.env()));
    config = runner.run(request, vite, postcss);
    for (Object name : Json.asList(config.get("withheld"))) {
      problems.add(
          Diagnostic.warning(
                  "it reads the variable "
                      + name
                      + ", and gets nothing: no variable of the machine may reach the page unasked",
                  "To pass it on, name it in the POM: <env><"
                      + name
                      + ">${env."
                      + name
                      + "}</"
                      + name
                      + "></env>")
              .in(configFile));
    }
    List<String> leftOut =
        Json.asList(config.get("leftOut")).stream().map(String::valueOf).toList();
    if (!leftOut.isEmpty()) {
      problems.add(
          Diagnostic.warning(
                  "define's process.env goes without what is not public: "
                      + String.join(", ", leftOut),
                  "If the page reads one and all may see it, give it in the POM's <env>.")
              .in(configFile));
    }
    for (Object name : Json.asList(config.get("unapplied"))) {
      problems.add(
          Diagnostic.warning(
                  "the option " + name + " is not applied",
                  "If the page depends on it, change the sources so that it does not.")
              .in(configFile));
    }
  }

  static SortedMap<String, String> startingWith(String prefix, Map<String, String> variables) {
    SortedMap<String, String> found = new TreeMap<>(variables);
    found.keySet().removeIf(name -> !name.startsWith(prefix));
    return found;
  }

  private Plugins plugins(String postcssFile) {
    Plugins plugins = new Plugins(configFile);
    plugins.addJsx(Json.asMap(config.get("jsx")));
    Json.asList(config.get("plugins")).forEach(plugin -> plugins.add(Json.asMap(plugin)));
    Json.asList(config.get("postcss"))
        .forEach(name -> plugins.addPostcss(String.valueOf(name), postcssFile));
    return plugins;
  }

  /** The value, after an error if the config computed it with a module that we do not run. */
  private String known(String value, String what, String parameter) {
    Matcher unknown = UNKNOWN.matcher(value);
    if (unknown.find()) {
      problems.add(
          Diagnostic.error(
                  what
                      + " comes from "
                      + unknown.group(1).replace('-', ' ')
                      + ", which Packager does not run",
                  "Give its value in the POM's " + parameter + ", which wins.")
              .in(configFile));
      return "/";
    }
    return value;
  }

  private List<String> pages(String root, boolean isCreateReactApp) {
    List<String> pages =
        new ArrayList<>(Json.asList(config.get("inputs")).stream().map(String::valueOf).toList());
    String index = FileNames.follow(root, isCreateReactApp ? "public/index.html" : "index.html");
    if (pages.isEmpty() || pages.remove(index)) {
      pages.add(0, index);
    }
    for (String page : pages) {
      boolean isPage =
          page.endsWith(".html") && !PackagePaths.relative(root, page).startsWith("../");
      if (!isPage
          || Boolean.TRUE.equals(config.get("isLibrary"))
          || !Files.isRegularFile(FileNames.resolve(layout.base(), page))) {
        problems.add(
            Diagnostic.error(
                    "an app starts from HTML pages in its root, and "
                        + (isPage
                            ? "there is no " + page + " or this is a library"
                            : Shown.printable(page) + " is none"),
                    "Add an index.html with a <script type=\"module\">. To build a library, set <sourceDirectory> and <entryPoint>.")
                .in(configFile));
      }
    }
    return pages;
  }

  private @Nullable Path publicFiles(String root) {
    if (!layout.publicFiles().equals(layout.base().resolve("src/main/public"))) {
      return layout.publicFiles();
    }
    Object folder = config.getOrDefault("publicDir", FileNames.follow(root, "public"));
    return folder instanceof String origin
        ? FileNames.resolve(layout.base(), origin).normalize()
        : null;
  }

  /**
   * The path with a slash at each end, or null for relative links. The development server is at the
   * root.
   */
  private @Nullable String base(@Nullable String given, String file) {
    if (given == null || given.strip().matches("\\.?|\\./")) {
      return null;
    }
    String path = given.strip().replaceFirst("^(?!https?://)/*", "/").replaceFirst("/*$", "/");
    if (!path.matches("(https?://[\\w.:-]+)?(/[\\w.~%@+=,-]+)*/") || path.contains("/../")) {
      problems.add(
          Diagnostic.error(
                  Shown.quote(given) + " is not the path of a site",
                  "Write a path such as / or /shop/, with any other sign percent-encoded.")
              .in(file));
    }
    return options.mode().isServing() ? "/" : path;
  }

  private Constants constants() {
    SortedMap<String, String> meta = asCode(Json.asMap(config.get("meta")));
    boolean isProduction = options.mode().nodeEnv().equals("production");
    meta.putAll(
        Map.of(
            "MODE",
            Json.text(options.mode().name()),
            "PROD",
            String.valueOf(isProduction),
            "DEV",
            String.valueOf(!isProduction),
            "SSR",
            "false"));
    SortedMap<String, String> define = new TreeMap<>();
    Json.asMap(config.get("define"))
        .forEach(
            (name, value) -> {
              if (!options.define().containsKey(name)
                  && name.matches("[A-Za-z_$][\\w$]*(\\.[A-Za-z_$][\\w$]*)*")) {
                define.put(name, known(String.valueOf(value), name, "<define>"));
              }
            });
    Json.asMap(config.get("leaks"))
        .forEach(
            (name, variable) -> {
              if (!options.define().containsKey(name)) {
                problems.add(
                    Diagnostic.error(
                            name
                                + " would publish "
                                + variable
                                + ", which is not a public variable of the .env files",
                            "If all may see it, give it in the POM's <env>, or start its name with VITE_.")
                        .in(configFile));
              }
            });
    options.define().forEach((name, value) -> define.put(checkedName(name), asCode(value)));
    // Code may also take the whole object.
    startingWith("import.meta.env.", define)
        .forEach(
            (name, code) -> {
              if (code.matches("(?s)[-\\d\"{\\[].*|true|false|null")) {
                meta.put(name.substring("import.meta.env.".length()), code);
              }
            });
    return new Constants(meta, asCode(Json.asMap(config.get("process"))), define);
  }

  private String checkedName(String name) {
    if (!name.matches("[A-Za-z_$][\\w$]*(\\.[A-Za-z_$][\\w$]*)*")) {
      problems.add(
          Diagnostic.error(
                  "<define> has " + Shown.quote(name) + ", which is not a name in JavaScript",
                  "Write a name such as __VERSION__ or process.env.API.")
              .in("pom.xml"));
    }
    return name;
  }

  private SortedMap<String, String> asCode(Map<String, Object> variables) {
    SortedMap<String, String> code = new TreeMap<>();
    variables.forEach((name, value) -> code.put(name, Json.text(value)));
    options.env().forEach((name, value) -> code.put(name, Json.text(value)));
    return code;
  }

  /** JSON and the names of globals are code, and any other text is a string. */
  private static String asCode(String value) {
    try {
      return value.matches("undefined|(globalThis|window|self)(\\.[A-Za-z_$][\\w$]*)*")
          ? value
          : Json.text(Json.parse(value));
    } catch (Json.SyntaxException e) {
      return Json.text(value);
    }
  }

  private List<Alias> pomAliases() {
    List<Alias> aliases = new ArrayList<>();
    options
        .aliases()
        .forEach(
            (find, to) ->
                aliases.add(
                    new Alias(
                        find, false, to.startsWith(".") ? origin(to) : to, to.startsWith("."))));
    return aliases;
  }

  private String origin(String fromApp) {
    String path = FileNames.follow(layout.origin(layout.app()), fromApp);
    return (path.isEmpty() ? "." : path) + (fromApp.endsWith("/") ? "/" : "");
  }

  private List<Alias> aliases(Plugins plugins, Map<String, Object> manifest) {
    List<Alias> aliases = pomAliases();
    for (Object each : Json.asList(config.get("aliases"))) {
      Map<String, Object> fields = Json.asMap(each);
      String find = Json.asString(fields.get("find"), "");
      if (!options.aliases().containsKey(find)) {
        Alias alias =
            new Alias(
                find,
                Boolean.TRUE.equals(fields.get("isPattern")),
                known(
                    Json.asString(fields.get("replacement"), ""), "the alias " + find, "<aliases>"),
                Boolean.TRUE.equals(fields.get("isPath")));
        try {
          alias.apply("");
          aliases.add(alias);
        } catch (PatternSyntaxException e) {
          problems.add(
              Diagnostic.error(
                      "cannot read the alias /" + find + "/: " + e.getDescription(),
                      "Write it as a string, or as a simpler pattern.")
                  .in(configFile));
        }
      }
    }
    aliases.addAll(plugins.aliases);
    Json.asMap(manifest.get("imports"))
        .forEach(
            (name, target) -> {
              String path =
                  Json.asString(
                      target,
                      Json.asString(
                          Json.asMap(target)
                              .getOrDefault("browser", Json.asMap(target).get("default")),
                          ""));
              if (!path.isEmpty()) {
                aliases.add(
                    new Alias(
                        "^" + Pattern.quote(name).replace("*", "\\E(.+)\\Q") + "$",
                        true,
                        (path.startsWith(".") ? origin(path) : path).replace("*", "$1"),
                        path.startsWith(".")));
              }
            });
    return aliases;
  }
}
