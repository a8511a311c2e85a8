package dev.packager.model;

/**
 * The branch or tag being built, which decides where its files go in the site.
 *
 * @param defaultRef the ref whose page is at the site's root
 * @param repository {@code user/repo} of the remote, or empty
 */
public record Ref(String name, Kind kind, String defaultRef, String repository) {
  /** How the ref is known. */
  public enum Kind {
    BRANCH,
    TAG,
    /** Good enough to build with, but not to publish: a pull request or a bare detached HEAD. */
    GUESSED
  }

  public boolean isDefault() {
    return name.equals(defaultRef);
  }

  /** The package's path in the site. */
  public String packagePath() {
    return name + ".json";
  }

  /** What precedes the page and the files beside it: nothing, or the name and a slash. */
  public String pagePrefix() {
    return isDefault() ? "" : name + "/";
  }
}
