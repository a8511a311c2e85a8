package dev.packager.maven;

import dev.packager.model.PackagerException;
import dev.packager.publish.GitCredentials;
import java.util.Objects;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.settings.Server;
import org.apache.maven.settings.crypto.SettingsDecrypter;
import org.jspecify.annotations.Nullable;

/** Reads git's credentials from a server in settings.xml. */
final class MavenGitCredentials {
  private MavenGitCredentials() {}

  static GitCredentials of(
      @Nullable String serverId, MavenSession session, SettingsDecrypter decrypter) {
    if (serverId == null || serverId.isBlank()) {
      return GitCredentials.NONE;
    }
    Server stored = session.getSettings().getServer(serverId);
    if (stored == null) {
      throw new PackagerException(
          "settings.xml has no <server> with the id " + serverId,
          "Add one, or remove <serverId> to use the credentials that git has.");
    }
    Server server = MavenServers.decrypt(stored, decrypter);
    GitCredentials login =
        new GitCredentials(
            Objects.toString(server.getUsername(), ""),
            Objects.toString(server.getPassword(), ""),
            Objects.toString(server.getPrivateKey(), ""));
    if (login.password().startsWith("${") || (login.password() + login.privateKey()).isEmpty()) {
      throw new PackagerException(
          "the <server> " + serverId + " has no password and no private key",
          "Give it a <password> or a <privateKey>. If it names an environment variable, set that.");
    }
    return login;
  }
}
