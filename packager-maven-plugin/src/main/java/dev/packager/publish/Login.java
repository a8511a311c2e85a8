package dev.packager.publish;

/** The credentials of a server in Maven's settings, decrypted. Each part may be empty. */
public record Login(String user, String password, String privateKey) {
  public static final Login NONE = new Login("", "", "");

  /** Leaves out the secrets. */
  @Override
  public String toString() {
    return "Login";
  }
}
