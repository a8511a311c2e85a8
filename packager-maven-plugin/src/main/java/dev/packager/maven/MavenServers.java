package dev.packager.maven;

import dev.packager.model.PackagerException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.maven.settings.Server;
import org.apache.maven.settings.building.SettingsProblem;
import org.apache.maven.settings.crypto.DefaultSettingsDecryptionRequest;
import org.apache.maven.settings.crypto.SettingsDecrypter;
import org.apache.maven.settings.crypto.SettingsDecryptionResult;

/** Makes a server of settings.xml ready for use. */
final class MavenServers {
  /** Maven leaves an unset variable as it is written, and then takes its braces for a cipher's. */
  private static final Pattern UNSET = Pattern.compile("\\$\\{env\\.(\\w+)}");

  private MavenServers() {}

  static Server decrypt(Server stored, SettingsDecrypter decrypter) {
    String password = "the password of the <server> " + stored.getId() + " in settings.xml";
    Matcher unset = UNSET.matcher(Objects.toString(stored.getPassword(), ""));
    if (unset.find()) {
      throw new PackagerException(
          password + " needs the environment variable " + unset.group(1) + ", which is not set",
          "Set it. In CI, pass the secret to this step under that name.");
    }
    SettingsDecryptionResult result =
        decrypter.decrypt(new DefaultSettingsDecryptionRequest(stored));
    for (SettingsProblem problem : result.getProblems()) {
      // The problem's own text may quote the password.
      if (problem.getSeverity() != SettingsProblem.Severity.WARNING) {
        throw new PackagerException(
            password + " cannot be decrypted",
            "Encrypt it again with this machine's master password.");
      }
    }
    return result.getServer();
  }
}
