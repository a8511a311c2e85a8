package dev.packager.maven;

import dev.packager.model.Dependency;
import dev.packager.resolve.Declarations;
import dev.packager.resolve.Limits;
import dev.packager.resolve.ResolveOptions;
import dev.packager.resolve.Resolver;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.maven.plugins.annotations.Component;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.settings.crypto.SettingsDecrypter;
import org.codehaus.plexus.configuration.PlexusConfiguration;
import org.jspecify.annotations.Nullable;

/** A goal that needs the project's dependencies. */
abstract class ResolvingMojo extends ProjectMojo {
  private static final String RESOLVER = "dev.packager.resolver";

  /**
   * The packages that the project requires, as {@code <name>spec</name>}, or as {@code <package
   * name="!any name">spec</package>}. A spec is {@code user/repo:ref}, an http(s) URL, or {@code
   * file:} and a path from the POM's folder. They win over a manifest's dependencies.
   */
  @Parameter private @Nullable PlexusConfiguration packages;

  /** Where {@code user/repo:ref} is published. The user is put in lower case. */
  @Parameter(
      property = "packager.pagesUrl",
      defaultValue = "https://{user}.github.io/{repo}/{ref}.json")
  protected String pagesUrl;

  /** Fails rather than change {@code packager.lock}. Set it in continuous integration. */
  @Parameter(property = "packager.frozen", defaultValue = "false")
  private boolean frozen;

  /** The largest dependency to accept, in MB after decompression. */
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

  /** How often to try a download again after a 429, a 5xx, a time-out or a cut. */
  @Parameter(property = "packager.downloadRetries", defaultValue = "3")
  private int downloadRetries;

  @Component protected SettingsDecrypter settingsDecrypter;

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
    return new ResolveOptions(
        base,
        cacheDirectory.toPath(),
        pagesUrl,
        frozen,
        session.isOffline(),
        new Limits(
            maxPackageSize * 1_000_000L,
            maxNesting,
            Duration.ofSeconds(connectTimeout),
            Duration.ofSeconds(readTimeout),
            downloadRetries),
        new MavenNetwork(session, settingsDecrypter),
        log());
  }
}
