package dev.packager.publish;

import dev.packager.tool.GitCheckout.Setting;
import dev.packager.tool.GitUrl;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The environment in which a temporary repository reaches the remote as the user's own would.
 * Credentials travel only in variables: never in an argument, which any user of the machine can
 * list, nor in a file, which a killed build would leave behind.
 */
final class GitEnvironment {
  private static final Pattern TRANSPORT_KEY =
      Pattern.compile("(http|credential|protocol|ssh)\\..*|core\\.(sshcommand|askpass|gitproxy)");

  private static final String HELPER =
      "!f() { cat >/dev/null; test \"$1\" != get || printf 'username=%s\\npassword=%s\\n'"
          + " \"$PACKAGER_GIT_USER\" \"$PACKAGER_GIT_PASSWORD\"; }; f";

  /** A user name this long is a token, with no password to ask for. */
  private static final int SHORTEST_TOKEN = 20;

  private final Destination destination;
  private final Remote remote;
  private final Map<String, String> variables;
  private final StringBuilder parameters = new StringBuilder();
  private final Secrets secrets = new Secrets();

  /** {@code inherited} is the configuration that the temporary repository has without our help. */
  GitEnvironment(Destination destination, Remote remote, List<Setting> inherited) {
    this.destination = destination;
    this.remote = remote;
    variables = new HashMap<>(destination.environment());
    // Without a limit, a connection that has died would hang the build for ever.
    if (remote.setting("http.lowspeedlimit").isEmpty()) {
      set("http.lowSpeedLimit", "1");
      set("http.lowSpeedTime", "300");
    }
    forwardSettings(inherited);
    secrets.addFrom(remote.named());
    secrets.addFrom(remote.url());
    if (remote.url().isHttp()) {
      logInOverHttp();
    } else if (remote.url().isSsh()) {
      configureSsh();
    }
    if (!destination.interactive()) {
      variables.put("GIT_TERMINAL_PROMPT", "0");
      variables.put("GCM_INTERACTIVE", "never");
    }
    // This is how git -c reaches git's children. Unlike GIT_CONFIG_COUNT, it can hold an empty
    // value on Windows.
    String given = variables.getOrDefault("GIT_CONFIG_PARAMETERS", "");
    variables.put("GIT_CONFIG_PARAMETERS", (given + parameters).strip());
  }

  /** Passes on only what is missing, because a header that is set twice is sent twice. */
  private void forwardSettings(List<Setting> inherited) {
    // As lists, since the first comparison of two records takes the JVM 30 ms.
    Set<List<String>> present = new HashSet<>();
    for (Setting setting : inherited) {
      present.add(List.of(setting.scope(), setting.key(), setting.value()));
    }
    for (Setting setting : remote.settings()) {
      if (TRANSPORT_KEY.matcher(setting.key()).matches()
          && !present.contains(List.of(setting.scope(), setting.key(), setting.value()))) {
        set(setting.key(), setting.value());
      } else if (setting.key().equals("remote." + destination.remote() + ".proxy")) {
        set("remote." + RemoteBranch.REMOTE + ".proxy", setting.value());
      }
      if (setting.key().endsWith(".extraheader")) {
        secrets.addHeader(setting.value());
      }
    }
  }

  private void logInOverHttp() {
    GitCredentials login = destination.login();
    String[] inUrl = remote.url().userInfo().split(":", 2);
    String user = GitUrl.decode(inUrl[0]);
    if (!login.password().isEmpty()) {
      String name = login.user().isEmpty() ? user : login.user();
      insist(name.isEmpty() ? "x-access-token" : name, login.password());
    } else if (inUrl.length == 2 || user.length() >= SHORTEST_TOKEN) {
      insist(user, inUrl.length == 2 ? GitUrl.decode(inUrl[1]) : "");
    } else if (!user.isEmpty()) {
      set("credential." + remote.url().origin() + ".username", user);
      if (!destination.interactive() && !variables.containsKey("GIT_ASKPASS")) {
        offer(user, "");
      }
    }
  }

  /** Makes these the only credentials: no helper answers first, or stores or erases them. */
  private void insist(String user, String password) {
    set("credential.helper", "");
    offer(user, password);
    // Of the keys that match a URL the longest wins, and an empty value clears the list.
    String headers = "http." + remote + ".extraheader";
    set(headers, "");
    for (Setting setting : remote.settings()) {
      if (setting.key().endsWith(".extraheader")
          && (headers.startsWith(setting.key().replaceFirst("/?\\.extraheader$", "/"))
              || setting.key().equals(headers)
              || setting.key().equals("http.extraheader"))
          && !setting.value().toLowerCase(Locale.ROOT).startsWith("authorization:")) {
        set(headers, setting.value());
      }
    }
  }

  /** Adds a helper for this server alone, so that a redirect cannot take the password elsewhere. */
  private void offer(String user, String password) {
    set("credential." + remote.url().origin() + ".helper", HELPER);
    variables.put("PACKAGER_GIT_USER", user);
    variables.put("PACKAGER_GIT_PASSWORD", password);
    secrets.addLogin(user, password);
  }

  private void configureSsh() {
    String command = variables.getOrDefault("GIT_SSH_COMMAND", remote.setting("core.sshcommand"));
    if (command.isEmpty() && !variables.containsKey("GIT_SSH")) {
      command = "ssh";
    }
    String key = destination.login().privateKey();
    // Another client, such as plink, would not understand OpenSSH's options.
    if (!command.matches("(\\S*/)?ssh(\\.exe)?( .*)?")) {
      if (key.isEmpty()) {
        return;
      }
      command = "ssh";
    }
    variables.put(
        "GIT_SSH_COMMAND",
        command
            + (destination.interactive() ? "" : " -o BatchMode=yes")
            + (key.isEmpty() ? "" : " -o IdentitiesOnly=yes -i " + quote(key)));
  }

  private void set(String key, String value) {
    parameters.append(' ').append(quote(key + "=" + value));
  }

  private static String quote(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }

  Map<String, String> variables() {
    return variables;
  }

  Secrets secrets() {
    return secrets;
  }
}
