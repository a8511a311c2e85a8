package dev.packager.maven;

import dev.packager.load.CompileOptions;
import dev.packager.model.Dependency;
import dev.packager.model.LibraryArtifact;
import dev.packager.model.Manifest;
import dev.packager.npm.LibrarySettings;
import dev.packager.pipeline.Build;
import dev.packager.pipeline.BuildSettings;
import dev.packager.pipeline.Destinations;
import dev.packager.pipeline.Outputs;
import dev.packager.pipeline.TestBuild;
import dev.packager.project.AppOptions;
import dev.packager.project.Layout;
import dev.packager.site.SiteOptions;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.maven.artifact.Artifact;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.jspecify.annotations.Nullable;

/** A goal that builds the package. The POM's configuration wins over a flat project's manifest. */
abstract class BuildMojo extends NodeMojo {
  private static final String BUILD = "dev.packager.build.";

  /** The module that runs first; by default {@code main}. */
  @Parameter(property = "packager.entryPoint")
  private @Nullable String entryPoint;

  /**
   * The entry points (scripts and style sheets) for pages that a server renders, by their paths
   * from the app's folder. {@code <entry name="css/site">src/site.css</entry>} gives {@code
   * css/site.css}.
   */
  @Parameter private @Nullable PlexusConfiguration entries;

  /** The page's title; by default the POM's name. */
  @Parameter(property = "packager.title")
  private @Nullable String title;

  /** The page's description; by default the POM's. */
  @Parameter(property = "packager.description")
  private @Nullable String description;

  /**
   * Scripts that the page loads first, in order. Each is a {@code <url>}, or a {@code <script>}
   * with several {@code <url>} to try in turn and an optional {@code <integrity>}.
   */
  @Parameter private @Nullable PlexusConfiguration remoteDependencies;

  /**
   * Whether the package includes its sources and tests, and those of its dependencies; by default
   * yes, but not for an app, nor in a jar or war.
   */
  @Parameter(property = "packager.includeSource")
  private @Nullable Boolean includeSource;

  /** Whether an expression such as {@code ^mod^name} imports what it names. */
  @Parameter(property = "packager.importLiterals", defaultValue = "false")
  private boolean importLiterals;

  /**
   * The value of {@code process.env.NODE_ENV}: {@code production}, but {@code development} in
   * serve.
   */
  @Parameter(property = "packager.nodeEnv")
  private @Nullable String nodeEnv;

  /**
   * A folder of npm libraries, used if it exists: after Maven's dependencies, and before the lock
   * file.
   */
  @Parameter(property = "packager.nodeModules", defaultValue = "${project.basedir}/node_modules")
  private File nodeModules;

  /**
   * Whether imports work as in Vite, for example those of CSS Modules; by default only for an app.
   */
  @Parameter(property = "packager.viteConventions")
  private @Nullable Boolean viteConventions;

  /** Values for {@code import.meta.env.X} and {@code process.env.X}. They override .env files. */
  @Parameter private @Nullable PlexusConfiguration env;

  /**
   * Constants that the build replaces in the code. Each value is JSON, or else text. They override
   * Vite's config.
   */
  @Parameter private @Nullable PlexusConfiguration define;

  /**
   * Import aliases for libraries and for paths from the app's folder, as {@code <alias
   * name="@">./src</alias>}. They override Vite's config.
   */
  @Parameter private @Nullable PlexusConfiguration aliases;

  /**
   * Picks the .env files: {@code production}, but {@code development} in serve and {@code test} in
   * test.
   */
  @Parameter(property = "packager.mode")
  private @Nullable String mode;

  /**
   * The site's URL path on its host, such as {@code /} or {@code /shop/}. With it, the page also
   * loads at a router's nested URLs.
   */
  @Parameter(property = "packager.basePath")
  private @Nullable String basePath;

  /** The name to publish under; by default the branch, else the tag, else what CI says. */
  @Parameter(property = "packager.ref")
  private @Nullable String ref;

  /** The branch or tag whose page is at the site's root; by default the remote's default branch. */
  @Parameter(property = "packager.defaultRef")
  private @Nullable String defaultRef;

  /**
   * Fields of {@code PACKAGE.repository}, such as {@code full_name}, used while git has no remote.
   */
  @Parameter private @Nullable PlexusConfiguration repository;

  /**
   * Whether the page has the globals that a browser had in 2014; by default only in the flat
   * layout.
   */
  @Parameter(property = "packager.legacyBrowser")
  private @Nullable Boolean legacyBrowser;

  /** The git remote to publish to: its name or its URL. */
  @Parameter(property = "packager.remote", defaultValue = "origin")
  private String remote;

  /** The branch that holds the site; by default {@code gh-pages}. */
  @Parameter(property = "packager.publishBranch")
  private @Nullable String publishBranch;

  /**
   * Whether the page runs minified, tree-shaken bundles instead of the package's JSON; by default
   * only for an app.
   */
  @Parameter(property = "packager.optimize")
  private @Nullable Boolean optimize;

  /**
   * Whether the page works offline; by default yes, but not for an app, nor in a jar or war.
   * Turning it off removes the service worker that visitors already have.
   */
  @Parameter(property = "packager.serviceWorker")
  private @Nullable Boolean serviceWorker;

  /**
   * Whether to write {@code docs/} from the README and the Markdown and literate sources; by
   * default yes, but not for an app, nor in a jar or war.
   */
  @Parameter(property = "packager.docs")
  private @Nullable Boolean docs;

  /**
   * Whether to write {@code packager-loader.js} beside the page even if the app does not use it.
   */
  @Parameter(property = "packager.loaderScript", defaultValue = "false")
  private boolean loaderScript;

  /**
   * Whether a type error fails the build; by default only in an app whose package.json lists
   * typescript.
   */
  @Parameter(property = "packager.typeCheck")
  protected @Nullable Boolean typeCheck;

  /** The script of package.json that builds the app; by default {@code build}. */
  @Parameter(property = "packager.buildScript")
  private @Nullable String buildScript;

  /** The script of package.json that runs the tests; by default {@code test}. */
  @Parameter(property = "packager.testScript")
  private @Nullable String testScript;

  /**
   * The folder that the build script writes, from the app's folder; by default the one with a new
   * {@code index.html}.
   */
  @Parameter(property = "packager.buildOutput")
  private @Nullable String buildOutput;

  @Override
  protected boolean concernsModule() {
    return hasSources();
  }

  @Override
  final List<Layout.Named> entries() {
    return Stream.of(entries == null ? new PlexusConfiguration[0] : entries.getChildren())
        .map(
            each ->
                new Layout.Named(
                    each.getAttribute(
                        "name", each.getName().equals("entry") ? null : each.getName()),
                    each.getValue("")))
        .toList();
  }

  /** The build that an earlier goal began with the same settings, or a new one. */
  protected final Build build() {
    return build(false);
  }

  final Build build(boolean fresh) {
    return build(settings("production", AppOptions.Purpose.BUILDING, null), fresh);
  }

  final Build build(BuildSettings settings, boolean fresh) {
    List<Dependency> dependencies = dependencies(settings.manifest().dependencies());
    String key = BUILD + Build.identity(settings, dependencies);
    if (!fresh && project.getContextValue(key) instanceof Build known) {
      return known;
    }
    new BuildCache(session, project, execution).guard(settings.layout(), log());
    Build build = new Build(workspace(), settings, dependencies);
    project.setContextValue(key, build);
    return build;
  }

  /**
   * The settings, with the manifest as it is now.
   *
   * @param pagesPath where a deploy will put the site, or null
   */
  protected final BuildSettings settings(
      String defaultMode, AppOptions.Purpose purpose, @Nullable String pagesPath) {
    Manifest manifest = manifest();
    Layout layout = layout();
    boolean isServing = purpose == AppOptions.Purpose.SERVING;
    String environment =
        purpose == AppOptions.Purpose.TESTING
            ? "test"
            : or(nodeEnv, isServing ? "development" : "production");
    // A server has one version of the site, whatever branch it was built from.
    boolean hasOneVersion = isInArchive() || (!entries().isEmpty() && !isForPages());
    String ownRef = hasOneVersion ? or(ref, or(defaultRef, "main")) : ref;
    boolean isDefaultFolder =
        nodeModules.toPath().normalize().equals(layout.base().resolve("node_modules"));
    return new BuildSettings(
        layout,
        manifest,
        new AppOptions(
            viteConventions,
            new AppOptions.Mode(or(mode, defaultMode), environment, purpose),
            pairs(env),
            pairs(define),
            pairs(aliases),
            basePath,
            pagesPath,
            new AppOptions.Chosen(mode, nodeEnv, buildScript, testScript)),
        new CompileOptions(
            or(entryPoint, manifest.text("entryPoint", "main")),
            coffeeScript != null ? coffeeScript : manifest.isFlat() ? 1 : 2,
            importLiterals,
            environment,
            manifest.isFlat(),
            purpose == AppOptions.Purpose.BUILDING && siteOptions().optimize()),
        new LibrarySettings(
            layout.app(),
            libraries(),
            isDefaultFolder
                ? layout.app().resolve("node_modules")
                : nodeModules.toPath().normalize(),
            manifest.isFlat()),
        new BuildSettings.Contents(
            manifest.text("version", project.getVersion()),
            or(title, manifest.text("title", project.getName())),
            or(description, manifest.text("description", ownDescription()))
                .strip()
                .replaceAll("\\s+", " "),
            RemoteScripts.of(remoteDependencies, manifest),
            or(includeSource, isServing || !isPageOnly()),
            or(legacyBrowser, manifest.isFlat())),
        new BuildSettings.Publishing(
            ownRef,
            hasOneVersion ? or(defaultRef, or(ownRef, "main")) : defaultRef,
            remote,
            or(publishBranch, manifest.text("publishBranch", "gh-pages")),
            pairs(repository)),
        nodeOptions(
            buildOutput == null ? null : layout.app().resolve(buildOutput).normalize(),
            ownFeatures()));
  }

  /**
   * One that comes from a parent outside the project, such as Spring Boot's, describes that parent.
   */
  private String ownDescription() {
    for (MavenProject each = project;
        each != null && each.getFile() != null;
        each = each.getParent()) {
      if (each.getOriginalModel().getDescription() != null) {
        return or(project.getDescription(), "");
      }
    }
    return "";
  }

  /** Whether the site is published with a folder for each ref. */
  boolean isForPages() {
    return MavenPackages.TYPE.equals(project.getPackaging());
  }

  /** What the POM asks of the page, and a build script cannot know. */
  private List<String> ownFeatures() {
    Map<String, Boolean> features = new LinkedHashMap<>();
    features.put("<define>", !pairs(define).isEmpty());
    features.put("<aliases>", !pairs(aliases).isEmpty());
    features.put(
        "<remoteDependencies>",
        remoteDependencies != null && remoteDependencies.getChildCount() > 0);
    features.put(
        "packages", !specs(Map.of()).isEmpty() || !MavenPackages.artifacts(project).isEmpty());
    features.put(
        "<publicDirectory>",
        !layout().publicFiles().equals(layout().base().resolve("src/main/public")));
    features.put("<serviceWorker>", Boolean.TRUE.equals(serviceWorker));
    features.put("<docs>", Boolean.TRUE.equals(docs));
    features.put("<loaderScript>", loaderScript);
    features.put("<optimize>", Boolean.FALSE.equals(optimize));
    // A server may have them for pages of its own.
    features.put(
        "WebJars", !libraries().isEmpty() && MavenPackages.TYPE.equals(project.getPackaging()));
    features.values().removeIf(isUsed -> !isUsed);
    return List.copyOf(features.keySet());
  }

  /**
   * Gives the artifact a file if a sibling module depends on it. Otherwise, in a build that never
   * runs "package", Maven hands the sibling whatever was last installed.
   */
  final void handToSiblings(Build build) {
    if (MavenPackages.TYPE.equals(project.getPackaging())
        && !packageFile().toFile().equals(project.getArtifact().getFile())
        && MavenPackages.isNeededBy(session.getProjects(), project)) {
      project.getArtifact().setFile(build.jobs().writeForSiblings().toFile());
    }
  }

  /** Where the Maven artifact goes. */
  protected final Path packageFile() {
    return buildDirectory().resolve(project.getBuild().getFinalName() + ".json");
  }

  private List<LibraryArtifact> libraries() {
    List<LibraryArtifact> libraries = new ArrayList<>();
    for (Artifact artifact : project.getArtifacts()) {
      String group = artifact.getGroupId();
      if ((group.equals("org.webjars.npm") || group.startsWith("org.mvnpm"))
          && artifact.getType().equals("jar")) {
        String coordinates =
            group + ":" + artifact.getArtifactId() + ":" + artifact.getBaseVersion();
        libraries.add(
            new LibraryArtifact(
                coordinates,
                artifact.getFile().toPath(),
                Artifact.SCOPE_TEST.equals(artifact.getScope())));
      }
    }
    return libraries;
  }

  /** The children by their tag, or by a {@code name} attribute where that is no name in XML. */
  private static Map<String, String> pairs(@Nullable PlexusConfiguration list) {
    Map<String, String> pairs = new LinkedHashMap<>();
    for (PlexusConfiguration child :
        list == null ? new PlexusConfiguration[0] : list.getChildren()) {
      pairs.put(child.getAttribute("name", child.getName()), child.getValue(""));
    }
    return pairs;
  }

  private boolean isApp() {
    return builder.equals("node") || (layout().hasApp() && !manifest().isFlat());
  }

  /** Whether the site is by default only the page and what it needs. */
  private boolean isPageOnly() {
    return isApp() || isInArchive();
  }

  /** Whether the site goes into a jar or a war, for a Java server to serve. */
  protected boolean isInArchive() {
    return archiveFolder() != null || new Archive(project).holds(siteDirectory());
  }

  /** What this goal wrote for the archive now would reach only the next build's. */
  final boolean isAfterArchive() {
    return Objects.toString(execution.getLifecyclePhase(), "")
        .matches("package|.*integration-test|verify|install|deploy");
  }

  /**
   * Where an app's page goes in a jar or a war, unless the POM has chosen a place for the site;
   * else null.
   */
  final @Nullable Path archiveFolder() {
    Archive archive = new Archive(project);
    boolean isOurs =
        archive.exists()
            && siteDirectory().equals(buildDirectory().resolve("packager/site"))
            && (isApp() || !layout().app().equals(layout().base()));
    return isOurs ? archive.root(!entries().isEmpty()) : null;
  }

  private static <T> T or(@Nullable T value, T fallback) {
    return value == null ? fallback : value;
  }

  protected final SiteOptions siteOptions() {
    return new SiteOptions(
        or(optimize, isApp()),
        or(serviceWorker, !isPageOnly()),
        or(docs, !isPageOnly()),
        loaderScript);
  }

  /** Brings the outputs on disk up to date, and stops the compilers. */
  protected final Outputs write(Build build) {

    try {
      return build
          .jobs()
          .write(siteOptions(), typeCheck, output -> destinations(build, output, false));
    } finally {
      build.types().cancel();
      build.workspace().close();
    }
  }

  /** Takes the folder that the build script has written, or null. */
  final Destinations destinations(Build build, @Nullable Path scriptOutput, boolean isLive) {
    Archive archive =
        new Archive(
            project,
            String.valueOf(execution.getLifecyclePhase())
                .matches("validate|initialize|(generate|process)-sources|generate-resources"));
    boolean isOneOff =
        session.getUserProperties().containsKey("packager.siteDirectory")
            && !archive.holds(siteDirectory());
    return new Destinations(
        packageFile(),
        buildDirectory().resolve(project.getBuild().getFinalName() + ".html"),
        siteDirectory(),
        served(build, scriptOutput),
        isInArchive() ? archive : null,
        isOneOff ? null : new Executions(project, execution).sites(),
        isLive);
  }

  /**
   * Where the archive is to have the site. A script or a config that writes into it, or into its
   * resources, has chosen that.
   */
  private @Nullable Path served(Build build, @Nullable Path scriptOutput) {
    Path usual = isInArchive() ? archiveFolder() : null;
    Archive archive = new Archive(project);
    if (usual == null
        && scriptOutput == null
        && archive.exists()
        && !archive.holds(siteDirectory())
        && !siteDirectory().startsWith(buildDirectory())) {
      // Maven may have copied the resources already.
      return archive.placeOf(siteDirectory(), layout().app());
    }
    if (usual == null || (scriptOutput != null && archive.holds(scriptOutput))) {
      return null;
    }
    Path chosen = scriptOutput == null ? build.outDir() : scriptOutput;
    return chosen == null
        ? usual
        : archive.holds(chosen) ? chosen : or(archive.placeOf(chosen, layout().app()), usual);
  }

  /** The tests beside the sources, as our own runner would build them. */
  final TestBuild testBuild() {
    return new TestBuild(
        () -> build(settings("test", AppOptions.Purpose.TESTING, null), true),
        () -> resolveOptions(project.getBasedir().toPath()));
  }
}
