package dev.packager.publish;

import dev.packager.model.Ref;
import java.nio.file.Path;
import java.util.List;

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
   */
  public record Options(
      String path, String cname, String pagesUrl, boolean overwrite, boolean dryRun) {
    public Options {
      path = BranchPaths.folder(path);
      cname = Addresses.domain(cname);
    }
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
