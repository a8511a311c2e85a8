package dev.packager.tool;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The work tree that a project is in, read and never changed. Not safe to share among threads. */
public final class GitCheckout {
  private final Path top;
  private final Map<String, String> environment;
  private @Nullable List<Setting> settings;

  /**
   * One line of git's configuration.
   *
   * @param scope such as {@code global} or {@code local}; an included file has its includer's
   */
  public record Setting(String scope, String key, String value) {
    /** Leaves out the value, which may be a token. */
    @Override
    public String toString() {
      return key;
    }
  }

  private GitCheckout(Path top, Map<String, String> environment) {
    this.top = top;
    this.environment = environment;
  }

  /** The work tree at or above a folder. Starts no process. */
  public static Optional<GitCheckout> find(Path directory, Map<String, String> environment) {
    Path top = Git.workTree(directory);
    return top == null ? Optional.empty() : Optional.of(new GitCheckout(top, environment));
  }

  /** Whether a {@code remote} parameter is an address, as against the name of a remote. */
  public static boolean isAddress(String remote) {
    return remote.contains(":") || remote.contains("/") || remote.contains("\\");
  }

  public Path top() {
    return top;
  }

  public Git git() {
    return Git.in(top).with(environment);
  }

  /** All the configuration that applies here, includes resolved, weakest first. */
  public List<Setting> settings() {
    if (settings == null) {
      settings = settingsOf(git());
    }
    return settings;
  }

  /** All the configuration that a git sees, weakest first. */
  public static List<Setting> settingsOf(Git git) {
    List<String> fields = git.run("config", "--list", "--show-scope", "-z").fields();
    List<Setting> found = new ArrayList<>();
    for (int i = 0; i + 1 < fields.size(); i += 2) {
      String[] entry = fields.get(i + 1).split("\n", 2);
      found.add(new Setting(fields.get(i), entry[0], entry.length == 2 ? entry[1] : "true"));
    }
    return found;
  }

  /**
   * The working copy in which {@code release:perform} made this checkout, if it did. That one knows
   * the default branch and has the credentials.
   */
  public Optional<GitCheckout> releasedFrom() {
    Path parent = top.getParent();
    Optional<GitCheckout> outer = parent == null ? Optional.empty() : find(parent, environment);
    return outer.isPresent() && (top.endsWith("target/checkout") || isCloneOf(outer.get()))
        ? outer
        : Optional.empty();
  }

  /**
   * The address of a remote. With {@code localCheckout} a release's own origin is the working copy,
   * so the answer is that of the working copy.
   *
   * @param forPush whether a {@code pushurl} wins
   */
  public Optional<GitUrl> remote(String name, boolean forPush) {
    Optional<GitUrl> own = ownRemote(name, forPush);
    Optional<GitCheckout> outer = releasedFrom();
    if (outer.isPresent() && (own.isEmpty() || isCloneOf(outer.get()))) {
      return outer.get().remote(name, forPush);
    }
    return own;
  }

  private boolean isCloneOf(GitCheckout other) {
    Optional<GitUrl> origin = ownRemote("origin", false);
    Optional<Path> folder = origin.isEmpty() ? Optional.empty() : origin.get().folder(top);
    return folder.isPresent()
        && List.of(other.top, other.top.resolve(".git")).contains(Git.real(folder.get()));
  }

  private Optional<GitUrl> ownRemote(String name, boolean forPush) {
    for (String key : forPush ? List.of(".pushurl", ".url") : List.of(".url")) {
      for (Setting setting : settings()) {
        if (setting.key().equals("remote." + name + key)) {
          GitUrl url = GitUrl.of(setting.value());
          boolean relative = setting.value().startsWith(".");
          return Optional.of(
              relative ? GitUrl.of(url.folder(top).orElse(top).normalize().toString()) : url);
        }
      }
    }
    return Optional.empty();
  }
}
