package dev.packager.publish;

import dev.packager.model.PackagerException;
import java.util.regex.Pattern;

/** A git command that failed, with its words already cleared of secrets. */
final class GitFailure extends Exception {
  private static final long serialVersionUID = 1L;

  /** Why it failed, as far as git's words tell. The first that matches applies. */
  enum Cause {
    NO_BRANCH("couldn't find remote ref", "Check <publishBranch>."),
    NO_SINGLE_BLOBS("unadvertised object|not our ref", "Deploy again."),
    DECLINED(
        "hook declined|protected branch|repository rule|currently checked out",
        "The server's rules refuse this push. Allow it for this branch, or set <publishBranch> to another."),
    FORBIDDEN(
        "error: 403|HTTP 403|permission to .* denied|write access .* not granted|marked as read only",
        "These credentials may not write to the repository. In GitHub Actions, give the job\n"
            + "\"permissions: contents: write\". Elsewhere, use a token or key with write access."),
    UNKNOWN_USER(
        "authentication failed|could not read (username|password)|error: 401|HTTP 401|permission denied \\(",
        "Check that git push works here without a prompt, or set <serverId> to a <server> in\n"
            + "settings.xml whose password is an access token."),
    UNKNOWN_HOST_KEY("host key verification failed", "Add the server's key to ~/.ssh/known_hosts."),
    NO_REPOSITORY(
        "repository .*not found|does not appear to be a git repository",
        "Check the remote's URL, and that these credentials may see the repository."),
    OVERTAKEN(
        "fetch first|non-fast-forward|cannot lock ref|failed to (lock|update ref)|incorrect old value|reference already exists|shallow update not allowed",
        "Other jobs keep changing the branch, or the server has it locked. Deploy again."),
    NETWORK(
        "(error:|HTTP) (429|5\\d\\d)|RPC failed|hung up|early EOF|timed out|connection (reset|closed)|empty reply|unexpected disconnect|too slow",
        "Check the network and the server, then deploy again."),
    OTHER("", "Check the remote's URL, and that git push works here.");

    private final String words;
    private final String remedy;

    Cause(String words, String remedy) {
      this.words = words;
      this.remedy = remedy;
    }
  }

  private final String action;
  private final Cause reason;

  /** {@code action} completes "cannot ...". */
  GitFailure(String action, String words, Secrets secrets) {
    super(secrets.hide(words));
    this.action = action;
    reason = classify(words);
  }

  Cause cause() {
    return reason;
  }

  private static Cause classify(String words) {
    for (Cause cause : Cause.values()) {
      if (Pattern.compile(cause.words, Pattern.CASE_INSENSITIVE).matcher(words).find()) {
        return cause;
      }
    }
    return Cause.OTHER;
  }

  PackagerException explained() {
    StringBuilder text = new StringBuilder();
    for (String line : String.valueOf(getMessage()).split("\\R")) {
      // Git's hints are about a work tree, and advise a pull.
      if (!line.isBlank() && !line.startsWith("hint:") && !line.equals("Done")) {
        text.append("  ").append(line.strip()).append('\n');
      }
    }
    return new PackagerException("cannot " + action, text + cause().remedy);
  }
}
