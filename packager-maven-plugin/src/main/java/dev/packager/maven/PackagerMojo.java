package dev.packager.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Dependency;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.Manifest;
import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import dev.packager.npm.registry.NpmAccess;
import dev.packager.npm.registry.RegistryTools;
import dev.packager.pipeline.Tools;
import dev.packager.pipeline.Workspace;
import dev.packager.project.Layout;
import dev.packager.resolve.Declarations;
import dev.packager.resolve.ResolveOptions;
import dev.packager.resolve.Resolver;
import dev.packager.store.CacheFolder;
import dev.packager.tool.Artifacts;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.Limits;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Component;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.settings.crypto.SettingsDecrypter;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.eclipse.aether.RepositorySystem;
import org.jspecify.annotations.Nullable;

/** What every goal shares: the project's folders, its tools and its downloads. */
abstract class PackagerMojo extends AbstractMojo {
  private static final String WORKSPACE = "dev.packager.workspace";
  private static final String NO_CACHE = "dev.packager.noCache";
  private static final String RESOLVER = "dev.packager.resolver";

  @Parameter(defaultValue = "${session}", readonly = true, required = true)
  protected MavenSession session;

  @Parameter(defaultValue = "${project}", readonly = true)
  protected MavenProject project;

  @Component protected RepositorySystem repositorySystem;

  /** Skips the goal. */
  @Parameter(property = "packager.skip", defaultValue = "false")
  private boolean skip;

  /**
   * Holds downloaded packages and unpacked tools, for all projects. It is safe to delete. If the
   * home folder is read-only, one in the build directory takes its place.
   */
  @Parameter(property = "packager.cacheDirectory", defaultValue = "${user.home}/.m2/packager")
  private File cacheDirectory;

  /** The sources. A project with {@code pixie.cson} or {@code pixie.json} uses its root instead. */
  @Parameter(
      property = "packager.sourceDirectory",
      defaultValue = "${project.basedir}/src/main/web")
  private File sourceDirectory;

  /**
   * The folder that holds {@code package.json}, and any app in Vite's or Create React App's layout.
   */
  @Parameter(property = "packager.appDirectory", defaultValue = "${project.basedir}")
  private File appDirectory;

  /** The tests, which appear in the package under {@code test/}. */
  @Parameter(
      property = "packager.testSourceDirectory",
      defaultValue = "${project.basedir}/src/test/web")
  private File testSourceDirectory;

  /** Files to copy beside the page. An {@code index.html} here is the page's template. */
  @Parameter(
      property = "packager.publicDirectory",
      defaultValue = "${project.basedir}/src/main/public")
  private File publicDirectory;

  /** Where the site goes. In a jar or war project, it can be a folder in the classes. */
  @Parameter(
      property = "packager.siteDirectory",
      defaultValue = "${project.build.directory}/packager/site")
  private File siteDirectory;

  /** The encoding of sources that have no byte-order mark. Without one, it is UTF-8. */
  @Parameter(property = "packager.encoding", defaultValue = "${project.build.sourceEncoding}")
  private @Nullable String encoding;

  /** CoffeeScript's major version: 1 in the flat layout, else 2. */
  @Parameter(property = "packager.coffeeScript")
  protected @Nullable Integer coffeeScript;

  /**
   * The JavaScript engine that runs compilers, and tests if there is no browser: {@code v8}, {@code
   * graal} or {@code auto}.
   */
  @Parameter(property = "packager.engine", defaultValue = "auto")
  private String engine;

  /** The seconds that a compiler may spend on one file. */
  @Parameter(property = "packager.compileTimeout", defaultValue = "60")
  private int compileTimeout;

  /** An esbuild binary to use in place of the one that Maven fetches. */
  @Parameter(property = "packager.esbuild")
  private @Nullable File esbuild;

  @Parameter(defaultValue = "${mojoExecution}", readonly = true)
  protected MojoExecution execution;

  /**
   * The packages that the project requires, as {@code <name>spec</name>}, or as {@code <package
   * name="!any name">spec</package>}. A spec is {@code user/repo:ref}, an http(s) URL, or {@code
   * file:} and a path from the POM's folder. They override the dependencies in {@code pixie.cson}
   * or {@code pixie.json}.
   */
  @Parameter private @Nullable PlexusConfiguration packages;

  /**
   * Where {@code user/repo:ref} is published. The user name is tried in lower case first, and as
   * written after a 404.
   */
  @Parameter(
      property = "packager.pagesUrl",
      defaultValue = "https://{user}.github.io/{repo}/{ref}.json")
  protected String pagesUrl;

  /**
   * Fails rather than write {@code packager.lock} or {@code package-lock.json}. Set it in
   * continuous integration.
   */
  @Parameter(property = "packager.frozen", defaultValue = "false")
  private boolean frozen;

  /** The largest package or library to accept, in MB after decompression. */
  @Parameter(property = "packager.maxPackageSize", defaultValue = "256")
  private int maxPackageSize;

  /** The most levels of packages to accept inside a dependency. */
  @Parameter(property = "packager.maxNesting", defaultValue = "64")
  private int maxNesting;

  /** The seconds to wait for a connection to a package's server. */
  @Parameter(property = "packager.connectTimeout", defaultValue = "10")
  private int connectTimeout;

  /** The seconds to wait for the next bytes of a download. */
  @Parameter(property = "packager.readTimeout", defaultValue = "30")
  private int readTimeout;

  /** How often to try a download again after a 429, a 5xx, a time-out or a dropped connection. */
  @Parameter(property = "packager.downloadRetries", defaultValue = "3")
  private int downloadRetries;

  /** The npm registry for every download, whatever {@code .npmrc} and the lock file say. */
  @Parameter(property = "packager.npmRegistry")
  private @Nullable String npmRegistry;

  @Component protected SettingsDecrypter settingsDecrypter;

  private @Nullable Path cache;

  /** Does the goal's work. */
  protected abstract void run();

  @Override
  public final void execute() throws MojoFailureException {
    if (skip) {
      getLog().info("Skipped (packager.skip)");
      return;
    }
    try {
      if (isBystander()) {
        getLog().info("Skipped: this module has no site");
      } else {
        run();
      }
    } catch (PackagerException e) {
      throw Failures.of(e, log());
    } catch (OutOfMemoryError e) {
      throw Failures.of(
          new PackagerException(
              "the project does not fit in Maven's "
                  + Units.bytes(Runtime.getRuntime().maxMemory())
                  + " of memory",
              "Move large data and media to the public folder, or raise -Xmx in .mvn/jvm.config."),
          log());
    }
  }

  protected final Log log() {
    return new MavenLog(getLog());
  }

  protected final Artifacts artifacts() {
    return new MavenArtifacts(repositorySystem, session.getRepositorySession(), project);
  }

  /**
   * Maven runs a goal that is named on the command line in every module, also in a parent. This is
   * the one rule for which of them it passes by.
   */
  private boolean isBystander() {
    return execution.getSource() == MojoExecution.Source.CLI
        && (session.getProjects().size() > 1 || !project.getModules().isEmpty())
        && !concernsModule();
  }

  /** Whether the goal has anything to do with this module, if it is one of several. */
  protected boolean concernsModule() {
    return true;
  }

  protected final boolean hasSources() {
    return sourceDirectory.exists()
        || manifest().isFlat()
        || layout().hasPage()
        || (layout().hasApp() && isPublished());
  }

  /** Sources alone are no consent to change a published branch: the POM must name the plugin. */
  protected final boolean isPublished() {
    return !project.getPackaging().equals("pom")
        && project.getPlugin(execution.getPlugin().getKey()) != null;
  }

  /** The project's compilers and cache, shared by its goals. */
  protected final Workspace workspace() {
    String key =
        WORKSPACE
            + List.of(engine, compileTimeout, String.valueOf(esbuild), cacheDirectory)
            + Arrays.asList(
                npmRegistry, frozen, maxPackageSize, connectTimeout, readTimeout, downloadRetries);
    if (project.getContextValue(key) instanceof Workspace known) {
      return known;
    }
    Tools tools =
        new Tools(
            artifacts(),
            new RegistryTools(appDirectory(), npmAccess(), cache()),
            cache(),
            esbuild == null ? null : esbuild.toPath(),
            engine,
            Duration.ofSeconds(compileTimeout));
    Workspace workspace = new Workspace(buildDirectory().resolve("packager"), tools, log());
    project.setContextValue(key, workspace);
    return workspace;
  }

  /** The flat layout's manifest as it is now, or {@code Manifest.NONE}. */
  protected final Manifest manifest() {
    return project.getBasedir() == null
        ? Manifest.NONE
        : workspace().manifest(layout(), coffeeScript);
  }

  protected final Layout layout() {
    return new Layout(
        project.getBasedir().toPath().normalize(),
        appDirectory(),
        sourceDirectory.toPath().normalize(),
        testSourceDirectory.toPath().normalize(),
        publicDirectory.toPath().normalize(),
        List.of(buildDirectory(), cacheDirectory.toPath().normalize(), siteDirectory()),
        charset(),
        entries());
  }

  /** The POM's, for a goal that builds. */
  List<Layout.Named> entries() {
    return List.of();
  }

  private Path cache() {
    if (cache == null) {
      cache = findCache();
    }
    return cache;
  }

  private Path findCache() {
    Path folder = cacheDirectory.toPath();
    boolean isDefault =
        folder.equals(Path.of(System.getProperty("user.home"), ".m2", "packager").toAbsolutePath());
    // An image may hold a filled cache, and nothing could fill another one offline.
    if (!isDefault
        || CacheFolder.isWritable(folder)
        || (session.isOffline() && Files.isDirectory(folder))) {
      return folder;
    }
    Path own =
        project.getBasedir() == null
            ? Path.of(session.getExecutionRootDirectory(), "target")
            : buildDirectory();
    Path other = own.resolve("packager/cache");
    if (project.getContextValue(NO_CACHE) == null) {
      project.setContextValue(NO_CACHE, true);
      log().info("Cannot write to " + folder + ", so the cache is " + other);
    }
    return other;
  }

  private Path appDirectory() {
    return appDirectory.toPath().normalize();
  }

  protected final Path siteDirectory() {
    return siteDirectory.toPath().normalize();
  }

  protected final Path buildDirectory() {
    return Path.of(project.getBuild().getDirectory()).normalize();
  }

  private Charset charset() {
    try {
      return encoding == null || encoding.isBlank() ? UTF_8 : Charset.forName(encoding.strip());
    } catch (IllegalArgumentException e) {
      throw new PackagerException(
          Diagnostic.error(
                  "there is no encoding called \"" + encoding + "\"",
                  "Set <project.build.sourceEncoding> to one such as UTF-8.")
              .in("pom.xml"));
    }
  }

  /** The project's packages as they are now, sorted by name. Cheap to call again. */
  protected final List<Dependency> dependencies(Map<String, String> manifestSpecs) {
    Map<String, String> specs = specs(manifestSpecs);
    List<Declarations.Artifact> artifacts = MavenPackages.artifacts(project);
    File base = project.getBasedir();
    if (specs.isEmpty() && artifacts.isEmpty() && !new File(base, "packager.lock").exists()) {
      return List.of();
    }
    if (project.getContextValue(RESOLVER) == null) {
      MavenPackages.warnOfUnbuiltSiblings(session.getProjects(), artifacts, log());
    }
    Resolver resolver =
        project.getContextValue(RESOLVER) instanceof Resolver known ? known : new Resolver();
    project.setContextValue(RESOLVER, resolver);
    return resolver.resolve(declarations(specs, artifacts), resolveOptions(base.toPath()));
  }

  /** The specs of the manifest, overridden by all that the POM declares. */
  final Map<String, String> specs(Map<String, String> manifestSpecs) {
    Map<String, String> specs = new TreeMap<>(manifestSpecs);
    for (var dependency : project.getDependencies()) {
      if (MavenPackages.TYPE.equals(dependency.getType())) {
        specs.remove(dependency.getArtifactId());
      }
    }
    specs.putAll(MavenPackages.specs(packages));
    return specs;
  }

  final Declarations declarations(
      Map<String, String> specs, List<Declarations.Artifact> artifacts) {
    return new Declarations(
        specs, artifacts, name -> MavenPackages.isDeclaredAnywhere(project, name));
  }

  final ResolveOptions resolveOptions(Path base) {
    return new ResolveOptions(base, cache(), pagesUrl, frozen, maxNesting, http());
  }

  private NpmAccess npmAccess() {
    return new NpmAccess(
        this::http, npmRegistry, Path.of(System.getProperty("user.home")), System.getenv(), frozen);
  }

  private Http http() {
    Limits limits =
        new Limits(
            maxPackageSize * 1_000_000L,
            Duration.ofSeconds(connectTimeout),
            Duration.ofSeconds(readTimeout),
            downloadRetries);
    return new Http(
        new MavenNetwork(session, settingsDecrypter), limits, session.isOffline(), log());
  }
}
