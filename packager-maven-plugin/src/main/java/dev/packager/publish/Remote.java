package dev.packager.publish;

import dev.packager.model.PackagerException;
import dev.packager.tool.Git;
import dev.packager.tool.GitCheckout;
import dev.packager.tool.GitCheckout.Setting;
import dev.packager.tool.GitUrl;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A destination's remote, as the user's git would push to it.
 *
 * @param named the address as the user wrote it, which tells the host and the repository
 * @param url the address after git's {@code insteadOf} rules
 * @param folder where the user would run git
 * @param settings the git configuration there
 */
record Remote(GitUrl named, GitUrl url, Path folder, List<Setting> settings) {
  static Remote of(Destination destination) {
    GitCheckout checkout =
        GitCheckout.find(destination.project(), destination.environment()).orElse(null);
    GitCheckout home = checkout == null ? null : checkout.releasedFrom().orElse(checkout);
    Path folder = home == null ? destination.project() : home.top();
    Git git = Git.in(folder).with(destination.environment());
    List<Setting> settings = home == null ? GitCheckout.settingsOf(git) : home.settings();
    if (settings.isEmpty()) {
      checkUsable(git, home != null);
    }
    String name = destination.remote();
    if (GitCheckout.isAddress(name)) {
      return new Remote(GitUrl.of(name), rewrite(name, true, settings), folder, settings);
    }
    GitUrl named = checkout == null ? null : checkout.remote(name, true).orElse(null);
    if (checkout == null || named == null) {
      if (checkout != null) {
        checkUsable(git, true);
      }
      throw new PackagerException(
          checkout == null
              ? "the project is not in a git repository, so there is nowhere to publish"
              : "the git repository has no remote named " + name,
          "Run "
              + (checkout == null ? "git init and " : "")
              + "git remote add "
              + name
              + " <url>, or set <remote> to a URL.");
    }
    String text = named.withCredentials();
    boolean isPushUrl = !text.equals(checkout.remote(name, false).orElse(named).withCredentials());
    return new Remote(named, rewrite(text, !isPushUrl, settings), folder, settings);
  }

  private static void checkUsable(Git git, boolean inRepository) {
    Git.Result version = git.run("version");
    if (!version.started()) {
      throw new PackagerException(
          "cannot start git: " + version.errors(), "Install git, and put it on the PATH.");
    }
    Matcher number = Pattern.compile("(\\d+)\\.(\\d+)").matcher(version.text());
    if (number.find()
        && Integer.parseInt(number.group(1)) * 1000 + Integer.parseInt(number.group(2)) < 2026) {
      throw new PackagerException(
          version.text() + " is too old to deploy with", "Install git 2.26 or later.");
    }
    Git.Result opened = inRepository ? git.run("rev-parse", "--git-dir") : version;
    if (!opened.succeeded()) {
      throw new PackagerException("git cannot read the project's repository", opened.errors());
    }
  }

  /** Applies the longest matching rule here, because a rule may add a token that must be hidden. */
  private static GitUrl rewrite(String url, boolean pushRules, List<Setting> settings) {
    for (String suffix :
        pushRules ? List.of(".pushinsteadof", ".insteadof") : List.of(".insteadof")) {
      Setting best = null;
      for (Setting rule : settings) {
        if (rule.key().startsWith("url.")
            && rule.key().endsWith(suffix)
            && url.startsWith(rule.value())
            && (best == null || rule.value().length() > best.value().length())) {
          best = rule;
        }
      }
      if (best != null) {
        String base = best.key().substring("url.".length(), best.key().length() - suffix.length());
        return GitUrl.of(base + url.substring(best.value().length()));
      }
    }
    return GitUrl.of(url);
  }

  /** The value of a key that has one, or empty. */
  String setting(String key) {
    String value = "";
    for (Setting setting : settings) {
      value = setting.key().equals(key) ? setting.value() : value;
    }
    return value;
  }

  /** The address that is safe to show. */
  @Override
  public String toString() {
    return url.toString();
  }
}
