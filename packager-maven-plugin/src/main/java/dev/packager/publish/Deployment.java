package dev.packager.publish;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Json;
import dev.packager.model.Ref;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What one module wants of the branch for one ref.
 *
 * @param artifact {@code groupId:artifactId}
 * @param files relative to {@code site}, with slashes; none, to take the ref off the branch
 */
public record Deployment(
    Destination destination,
    String artifact,
    Ref ref,
    Path site,
    List<String> files,
    Options options) {
  /**
   * The user's choices.
   *
   * @param path the folder of the branch that stands for the site's root: empty, or ending in a
   *     slash
   * @param cname the custom domain, or empty to leave it as it is
   * @param pagesUrl the template of a package's URL, or empty for that of GitHub Pages
   * @param root the path of the branch on its host, for a page that works at any depth; else empty
   */
  public record Options(
      String path, String cname, String pagesUrl, String root, boolean overwrite, boolean dryRun) {
    public Options {
      path = BranchPaths.folder(path);
      cname = PublishedUrls.domain(cname);
    }

    public Options at(String other) {
      return new Options(path, cname, pagesUrl, other, overwrite, dryRun);
    }
  }

  /** The same in types of the JDK alone, which another copy of this class can read. */
  public Map<String, Object> toMap() {
    GitCredentials login = destination.login();
    return Json.object(
        "project",
        destination.project(),
        "scratch",
        destination.scratch(),
        "remote",
        destination.remote(),
        "branch",
        destination.branch(),
        "user",
        login.user(),
        "password",
        login.password(),
        "privateKey",
        login.privateKey(),
        "interactive",
        destination.interactive(),
        "environment",
        destination.environment(),
        "artifact",
        artifact,
        "ref",
        ref.name(),
        "kind",
        ref.kind().name(),
        "defaultRef",
        ref.defaultRef(),
        "repository",
        ref.repository(),
        "site",
        site,
        "files",
        files,
        "path",
        options.path(),
        "cname",
        options.cname(),
        "pagesUrl",
        options.pagesUrl(),
        "root",
        options.root(),
        "overwrite",
        options.overwrite(),
        "dryRun",
        options.dryRun());
  }

  /** The reverse of {@link #toMap}. */
  public static Deployment fromMap(Map<?, ?> map) {
    GitCredentials login =
        new GitCredentials(get(map, "user"), get(map, "password"), get(map, "privateKey"));
    return new Deployment(
        new Destination(
            get(map, "project"),
            get(map, "scratch"),
            get(map, "remote"),
            get(map, "branch"),
            login,
            get(map, "interactive"),
            get(map, "environment")),
        get(map, "artifact"),
        new Ref(
            get(map, "ref"),
            Ref.Kind.valueOf(get(map, "kind")),
            get(map, "defaultRef"),
            get(map, "repository")),
        get(map, "site"),
        get(map, "files"),
        new Options(
            get(map, "path"),
            get(map, "cname"),
            get(map, "pagesUrl"),
            get(map, "root"),
            get(map, "overwrite"),
            get(map, "dryRun")));
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <T> T get(Map<?, ?> map, String key) {
    return (T) requireNonNull(map.get(key));
  }

  boolean isRemoval() {
    return files.isEmpty();
  }

  /** The path on the branch of a path in the site. */
  String onBranch(String sitePath) {
    return options.path() + sitePath;
  }

  /** The ref, after the module's folder if it has one. */
  String name() {
    return onBranch(ref.name());
  }
}
