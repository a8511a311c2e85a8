package dev.packager.publish;

/** The credentials of a server in Maven's settings, decrypted. Each part may be empty. */
public record GitCredentials(String user, String password, String privateKey) {
  public static final GitCredentials NONE = new GitCredentials("", "", "");

  /** Leaves out the secrets. */
  @Override
  public String toString() {
    return "GitCredentials";
  }
}
