package dev.packager.project;

import dev.packager.model.Constants;
import dev.packager.model.Conventions;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Manifest;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
import dev.packager.model.SafeText;
import dev.packager.model.SitePlan;
import dev.packager.model.ToolOptions;
import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The POM, {@code package.json}, the config files and {@code .env} to a project's conventions. */
public final class AppReader {
  private final Layout layout;
  private AppOptions options;
  private final ConfigRunner runner;
  private final List<Diagnostic> problems = new ArrayList<>();
  private AppConfig config = new AppConfig("pom.xml", Map.of(), problems);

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
    if (!layout.entries().isEmpty()) {
      problems.add(
          Diagnostic.error(
                  "<entries> cannot be built in the flat layout",
                  "Put them in a Maven module of their own, with no pixie.cson or pixie.json.")
              .in("pom.xml"));
    }
    boolean isOn = Boolean.TRUE.equals(options.viteConventions());
    if (isOn) {
      configure(false, null, null, false);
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
            isOn ? Rule.VITE : Rule.NONE,
            layout.origin(isFlat ? layout.base() : layout.sources()),
            base(options.basePath(), "pom.xml"),
            hasConstants ? new ConstantsReader(options, config).read() : Constants.NONE,
            new AliasReader(layout, options, config).ofPom(),
            List.of(),
            false,
            Map.of(),
            new ToolOptions(layout.origin(layout.app()), Map.of()),
            SitePlan.NONE);
    return new App(
        conventions, layout.publicFiles(), List.of(), Map.of(), options.mode().nodeEnv(), problems);
  }

  private void explainNoSources() {
    if (!layout.app().equals(layout.base()) && layout.sources().endsWith("src/main/web")) {
      problems.add(
          Diagnostic.error(
                  "there are no sources here: <appDirectory> holds no app, and src/main/web does not exist",
                  "Set <appDirectory> to the folder that holds package.json, or create src/main/web/main.ts.")
              .in(layout.origin(layout.app().resolve("package.json"))));
    }
  }

  private App app() {
    PackageScripts scripts = PackageScripts.of(layout);
    Map<String, Object> manifest = scripts.manifest();
    String folder = layout.origin(layout.app());
    String manifestFile = scripts.file();
    ScriptReader reader = new ScriptReader(layout.app(), scripts, options.chosen());
    problems.addAll(Frameworks.check(layout, scripts));
    PackagerException.throwIfErrors(problems);
    problems.addAll(
        layout.entries().isEmpty()
            ? reader.unsupportedInBuild()
            : reader.unsupportedInInstalling());
    Path vite = ConfigFiles.vite(layout.app());
    boolean isCreateReactApp =
        vite == null
            && Files.exists(layout.app().resolve("public/index.html"))
            && (!Files.exists(layout.app().resolve("index.html"))
                || Json.text(manifest).contains("\"react-scripts\""));
    // Create React App never reads a PostCSS config.
    Path postcss = isCreateReactApp ? null : ConfigFiles.postcss(layout.app());
    Path vitest = options.mode().isTesting() ? ConfigFiles.vitest(layout.app()) : null;
    Step step = reader.imitated(options.mode().purpose());
    follow(step, isCreateReactApp, vitest == null ? vite : vitest, postcss);
    Plugins plugins = plugins(postcss == null ? config.file() : layout.origin(postcss));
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
    SitePlan plan =
        new PlanReader(layout, config, root)
            .read(isCreateReactApp, plugins.copiesTemplates, step.flag("--outDir"));
    Map<String, Object> tools = Json.asMap(config.get("tools"));
    // Tailwind's command line, which such a project may have used, adds prefixes as Create React
    // App does.
    boolean addsPrefixes =
        isCreateReactApp || (plan.hasNoPage() && vite == null && postcss == null);
    String templates =
        plan.hasBareEntries()
            ? FileNames.relative(layout.app(), layout.base().resolve("src/main"))
            : null;
    String own = ownBase(step, manifest, isCreateReactApp);
    String chosen = options.basePath() != null ? options.basePath() : options.pagesPath();
    Conventions conventions =
        new Conventions(
            rules(manifest, isCreateReactApp),
            root,
            options.mode().purpose() != AppOptions.Purpose.BUILDING
                ? "/"
                : chosen != null
                    ? base(chosen, "pom.xml")
                    : base(config.known(own, "base", "<basePath>"), config.file()),
            new ConstantsReader(options, config).read(),
            new AliasReader(layout, options, config).all(plugins, manifest),
            Json.asList(config.get("dedupe")).stream().map(String::valueOf).toList(),
            Boolean.TRUE.equals(config.get("camelCase")),
            plugins.compilerOptions,
            new ToolOptions(folder, plugins.tools(tools, addsPrefixes, templates)),
            plan);

    return new App(
        conventions,
        publicFiles(root),
        proxy(manifest, manifestFile),
        tests(manifest, folder, isCreateReactApp),
        options.mode().nodeEnv(),
        problems);
  }

  private Set<Rule> rules(Map<String, Object> manifest, boolean isCreateReactApp) {
    if (Boolean.FALSE.equals(options.viteConventions())) {
      return Rule.NONE;
    }
    return isCreateReactApp
        ? Rule.CREATE_REACT_APP
        : "module".equals(manifest.get("type"))
            ? Rule.with(Rule.VITE_APP, Rule.TYPE_MODULE)
            : Rule.VITE_APP;
  }

  /** Runs the config as the script's step would, and takes the mode from both. The POM wins. */
  private void follow(
      Step step, boolean isCreateReactApp, @Nullable Path vite, @Nullable Path postcss) {
    AppOptions.Mode usual = options.mode();
    // The tests of the test folder are built as a page is, but in their own mode.
    boolean isFixed =
        options.chosen().mode() != null || (usual.name().equals("test") && !usual.isTesting());
    String mode = isFixed ? null : step.flag("--mode", "-m");
    boolean hasNodeEnv =
        options.chosen().nodeEnv() != null || isCreateReactApp || usual.isTesting();
    String nodeEnv = hasNodeEnv ? null : step.variables().get("NODE_ENV");
    Map<String, String> variables = new TreeMap<>(step.variables());
    variables
        .keySet()
        .removeIf(name -> !name.matches(isCreateReactApp ? "REACT_APP_.*" : "VITE_.*"));
    variables.putAll(options.env());
    options =
        options.with(
            mode == null ? usual.name() : mode,
            nodeEnv == null ? usual.nodeEnv() : nodeEnv,
            variables);
    configure(isCreateReactApp, vite, postcss, !isFixed && mode == null && !usual.isTesting());
    // Vite takes no other value from a .env file.
    boolean isDevelopment =
        !hasNodeEnv && nodeEnv == null && "development".equals(config.get("nodeEnv"));
    options =
        options.with(
            Json.asString(config.get("mode"), options.mode().name()),
            isDevelopment ? "development" : options.mode().nodeEnv(),
            variables);
  }

  /** The base that the app itself asks for. */
  private String ownBase(Step step, Map<String, Object> manifest, boolean isCreateReactApp) {
    if (!isCreateReactApp) {
      return Objects.requireNonNullElse(
          step.flag("--base"), Json.asString(config.get("base"), "/"));
    }
    return Stream.of(options.env(), step.variables(), runner.environment())
        .map(variables -> variables.getOrDefault("PUBLIC_URL", ""))
        .filter(url -> !url.isEmpty())
        .findFirst()
        .orElse(
            Json.asString(
                config.get("base"),
                Json.asString(manifest.get("homepage"), "/").replaceFirst("^https?://[^/]*", "/")));
  }

  private List<Object> proxy(Map<String, Object> manifest, String manifestFile) {
    List<Object> routes = new ArrayList<>(Json.asList(config.get("proxy")));
    routes.forEach(route -> Json.asMap(route).put("file", config.file()));
    if (manifest.get("proxy") instanceof String url && ConfigFiles.vite(layout.app()) == null) {
      routes.add(
          Json.object(
              "file",
              manifestFile,
              "path",
              "/",
              "url",
              url,
              "changeOrigin",
              true,
              "rewrite",
              List.of(),
              "isFallback",
              true));
    }
    Path script = layout.app().resolve("src/setupProxy.js");
    if (options.mode().isServing() && Files.exists(script)) {
      problems.add(
          Diagnostic.warning(
                  "this proxy script is not run", "Give its routes in the POM's <proxy>.")
              .unsupported()
              .in(layout.origin(script)));
    }
    return routes;
  }

  /** Vitest's options, with those of Jest that mean the same. */
  private Map<String, Object> tests(
      Map<String, Object> manifest, String folder, boolean isCreateReactApp) {
    Map<String, Object> tests = new TreeMap<>(Json.asMap(config.get("tests")));
    Map<String, Object> jest = Json.asMap(manifest.get("jest"));
    List<Object> setup = new ArrayList<>(Json.asList(tests.get("setupFiles")));
    for (String list : List.of("setupFiles", "setupFilesAfterEnv")) {
      Json.asList(jest.get(list))
          .forEach(
              file ->
                  setup.add(
                      String.valueOf(file)
                          .replaceFirst(
                              "^(<rootDir>|\\.)/", Matcher.quoteReplacement("./" + folder + "/"))));
    }
    Map<String, Object> settings =
        Json.object(
            "mockReset",
            jest.getOrDefault("resetMocks", isCreateReactApp),
            "clearMocks",
            jest.get("clearMocks"),
            "restoreMocks",
            jest.get("restoreMocks"),
            "testTimeout",
            jest.get("testTimeout"));
    settings.putAll(Json.asMap(tests.get("settings")));
    List<Object> unapplied = new ArrayList<>(Json.asList(tests.get("unapplied")));
    AppConfig.unknown(tests.get("keys"), AllowList.TEST_KEY)
        .forEach(key -> unapplied.add("test." + key));
    AppConfig.unknown(
            jest.keySet().stream().filter(key -> !Boolean.FALSE.equals(jest.get(key))).toList(),
            AllowList.JEST_KEY)
        .forEach(key -> unapplied.add("jest." + key));
    tests.putAll(
        Json.object(
            "setupFiles",
            setup,
            "unapplied",
            unapplied,
            "settings",
            settings,
            "file",
            config.file()));
    return tests;
  }

  private void configure(
      boolean isCreateReactApp, @Nullable Path vite, @Nullable Path postcss, boolean takesMode) {
    if (vite == null && postcss == null && !ConfigFiles.hasEnv(layout.app())) {
      config =
          new AppConfig(
              config.file(),
              Json.object(
                  "meta",
                  startingWith("VITE_", runner.environment()),
                  "process",
                  startingWith("REACT_APP_", runner.environment())),
              problems);
      return;
    }

    Map<String, Object> request =
        Json.object(
            "mode",
            options.mode().name(),
            "takesMode",
            takesMode,
            "nodeEnv",
            options.mode().nodeEnv(),
            "command",
            options.mode().purpose() == AppOptions.Purpose.BUILDING ? "build" : "serve",
            "folder",
            layout.origin(layout.app()),
            "isCreateReactApp",
            isCreateReactApp,
            "isTesting",
            options.mode().isTesting(),
            "env",
            new TreeMap<>(options.env()));
    config =
        new AppConfig(
            vite == null ? config.file() : layout.origin(vite),
            runner.run(request, vite, postcss, PageReader::warmUp),
            problems);
    config.warnOfWhatIsLeftOut();
  }

  static SortedMap<String, String> startingWith(String prefix, Map<String, String> variables) {
    SortedMap<String, String> found = new TreeMap<>(variables);
    found.keySet().removeIf(name -> !name.startsWith(prefix));
    return found;
  }

  private Plugins plugins(String postcssFile) {
    Plugins plugins = new Plugins(config.file());
    plugins.addJsx(Json.asMap(config.get("jsx")));
    Json.asList(config.get("plugins")).forEach(plugin -> plugins.add(Json.asMap(plugin)));
    Json.asList(config.get("postcss"))
        .forEach(name -> plugins.addPostcss(String.valueOf(name), postcssFile));
    return plugins;
  }

  private @Nullable Path publicFiles(String root) {
    if (!layout.publicFiles().equals(layout.base().resolve("src/main/public"))
        || (!layout.entries().isEmpty()
            && Files.exists(layout.publicFiles())
            && !Files.exists(layout.app().resolve("public")))) {
      return layout.publicFiles();
    }
    Object folder = config.values().getOrDefault("publicDir", FileNames.follow(root, "public"));
    return folder instanceof String origin
        ? FileNames.resolve(layout.base(), origin).normalize()
        : null;
  }

  /** The development server is at the root. */
  private @Nullable String base(@Nullable String given, String file) {
    String path = base(given, file, problems);
    return path != null && options.mode().isServing() ? "/" : path;
  }

  /** The path with a slash at each end, or null for relative links. */
  public static @Nullable String base(
      @Nullable String given, String file, List<Diagnostic> problems) {
    if (given == null || given.strip().matches("\\.?|\\./")) {
      return null;
    }
    String path = given.strip().replaceFirst("^(?!https?://)/*", "/").replaceFirst("/*$", "/");
    if (!path.matches("(https?://[\\w.:-]+)?(/[\\w.~%@+=,-]+)*/") || path.contains("/../")) {
      problems.add(
          Diagnostic.error(
                  SafeText.quote(given) + " is not a valid base path",
                  "Write a path such as / or /shop/, with special characters percent-encoded.")
              .in(file));
    }
    return path;
  }
}
