package dev.packager.maven;

import dev.packager.pipeline.Destinations;
import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.model.Resource;
import org.apache.maven.project.MavenProject;
import org.codehaus.plexus.util.SelectorUtils;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.jspecify.annotations.Nullable;

/**
 * Where a jar or a war keeps what a server sends to browsers.
 *
 * @param isEarly whether the goal runs before Maven copies the resources
 */
record Archive(MavenProject project, boolean isEarly) implements Destinations.Archive {
  /** The folders of the classes that Spring Boot serves, in its order. */
  private static final List<String> STATIC =
      List.of("META-INF/resources", "resources", "static", "public");

  Archive(MavenProject project) {
    this(project, false);
  }

  boolean exists() {
    return List.of("jar", "war", "quarkus").contains(project.getPackaging());
  }

  /** Whether a folder goes into the archive. */
  boolean holds(Path folder) {
    return exists() && (folder.startsWith(classes()) || (isWar() && folder.startsWith(webapp())));
  }

  /**
   * The folder that is served at the root. A servlet container serves {@code META-INF/resources} of
   * any jar, and so does Spring Boot, whose own is {@code static}.
   *
   * @param isForDevelopment whether {@code spring-boot:run} must find it, which reads no war's root
   */
  Path root(boolean isForDevelopment) {
    boolean isSpringBoot =
        project.getArtifacts().stream()
            .anyMatch(each -> each.getArtifactId().equals("spring-boot"));
    return isWar() && !(isSpringBoot && isForDevelopment)
        ? webapp()
        : classes().resolve(isSpringBoot ? "static" : "META-INF/resources");
  }

  /**
   * Where the archive has a folder of the project's resources; null if it is none. An app's own
   * {@code dist} is none, wherever the app lies.
   */
  @Nullable Path placeOf(Path folder, Path app) {
    Predicate<Path> isIn =
        root ->
            folder.startsWith(root)
                && !root.equals(project.getBasedir().toPath().normalize())
                && !(app.startsWith(root) && folder.startsWith(app));
    Path webapp = warFolder("warSourceDirectory", "src/main/webapp");
    if (isWar() && isIn.test(webapp)) {
      return webapp().resolve(webapp.relativize(folder));
    }
    for (Resource each : project.getResources()) {
      Path resources = project.getBasedir().toPath().resolve(each.getDirectory()).normalize();
      if (isIn.test(resources)) {
        return classes()
            .resolve(Objects.toString(each.getTargetPath(), ""))
            .resolve(resources.relativize(folder))
            .normalize();
      }
    }
    return null;
  }

  @Override
  public String packaging() {
    return isWar() ? "war" : "jar";
  }

  @Override
  public boolean copiesLater(Path place) {
    return isEarly && place.startsWith(classes());
  }

  @Override
  public @Nullable Path sourceOf(Path place) {
    if (isWar() && place.startsWith(webapp())) {
      Resource webapp = new Resource();
      webapp.setDirectory(warFolder("warSourceDirectory", "src/main/webapp").toString());
      webapp.setExcludes(List.of(warSetting("warSourceExcludes", "").strip().split("\\s*,\\s*")));
      return sourceIn(webapp, webapp(), place);
    }
    return project.getResources().stream()
        .map(
            each ->
                sourceIn(
                    each,
                    classes().resolve(Objects.toString(each.getTargetPath(), "")).normalize(),
                    place))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private @Nullable Path sourceIn(Resource resources, Path copy, Path place) {
    if (!place.startsWith(copy)) {
      return null;
    }
    Path path = copy.relativize(place);
    Path source =
        project.getBasedir().toPath().resolve(resources.getDirectory()).resolve(path).normalize();
    Predicate<String> fits =
        pattern ->
            SelectorUtils.matchPath(
                pattern.strip().replace('\\', '/').replaceFirst("/$", "/**"),
                FileNames.relative(copy, place),
                "/",
                true);
    return Files.isRegularFile(source)
            && (resources.getIncludes().isEmpty()
                || resources.getIncludes().stream().anyMatch(fits))
            && resources.getExcludes().stream().noneMatch(fits)
        ? source
        : null;
  }

  @Override
  public List<Path> hiddenBy(Path place) {
    List<Path> folders =
        Stream.concat(Stream.of(webapp()), STATIC.stream().map(classes()::resolve)).toList();
    if (!folders.contains(place.getParent())) {
      return List.of();
    }
    return Stream.of(
            folders.stream()
                .dropWhile(folder -> !folder.equals(place.getParent()))
                .skip(1)
                .map(folder -> folder.resolve("index.html")),
            Stream.of("html", "ftlh", "mustache", "tpl", "peb")
                .map(type -> classes().resolve("templates/index." + type)),
            Stream.of("jsp", "xhtml", "htm").map(type -> webapp().resolve("index." + type)))
        .flatMap(places -> places)
        .map(this::sourceOf)
        .filter(Objects::nonNull)
        .toList();
  }

  @Override
  public List<Path> hiding(Path place) {
    List<Path> folders = STATIC.stream().map(classes()::resolve).toList();
    Path own = folders.stream().filter(place::startsWith).findFirst().orElse(null);
    return own == null
        ? List.of()
        : folders.subList(0, folders.indexOf(own)).stream()
            .map(folder -> sourceOf(folder.resolve(own.relativize(place))))
            .filter(Objects::nonNull)
            .toList();
  }

  @Override
  public @Nullable Path copyOf(Path place) {
    return isWar() && place.startsWith(classes())
        ? webapp().resolve("WEB-INF/classes").resolve(classes().relativize(place))
        : null;
  }

  private boolean isWar() {
    return project.getPackaging().equals("war");
  }

  @Override
  public Path classes() {
    return Path.of(project.getBuild().getOutputDirectory()).normalize();
  }

  private Path webapp() {
    return warFolder(
        "webappDirectory",
        project.getBuild().getDirectory() + "/" + project.getBuild().getFinalName());
  }

  /** A folder as the execution that makes the war is told it. */
  private Path warFolder(String parameter, String otherwise) {
    return project.getBasedir().toPath().resolve(warSetting(parameter, otherwise)).normalize();
  }

  private String warSetting(String parameter, String otherwise) {
    Plugin plugin = project.getPlugin("org.apache.maven.plugins:maven-war-plugin");
    PluginExecution execution =
        plugin == null ? null : plugin.getExecutionsAsMap().get("default-war");
    Xpp3Dom given =
        execution != null && execution.getConfiguration() instanceof Xpp3Dom configuration
            ? configuration.getChild(parameter)
            : null;
    return given == null || given.getValue() == null ? otherwise : given.getValue();
  }
}
