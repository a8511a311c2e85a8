package dev.packager.publish;

import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * The branch to publish to, and how to reach it.
 *
 * @param project a folder in the work tree whose remotes and git configuration apply
 * @param scratch a folder in which a temporary repository may be made
 * @param remote the name or the address of a remote
 * @param interactive whether git may ask the user for credentials
 * @param environment the process's variables
 */
public record Destination(
    Path project,
    Path scratch,
    String remote,
    String branch,
    GitCredentials login,
    boolean interactive,
    Map<String, String> environment) {
  /** What {@code git check-ref-format} rejects. */
  private static final Pattern NOT_A_BRANCH =
      Pattern.compile("^$|^[-./]|[./]$|\\.\\.|/[./]|\\.lock(/|$)|@\\{|[\\p{Cntrl} ~^:?*\\[\\\\]");

  public Destination {
    if (NOT_A_BRANCH.matcher(branch).find()) {
      throw new PackagerException(
          Json.quote(branch) + " cannot be the name of a branch",
          "Set <publishBranch> to a name such as gh-pages.");
    }
  }

  /** Leaves out the remote and the environment, which may hold tokens. */
  @Override
  public String toString() {
    return branch;
  }
}
