package dev.packager.project;

import dev.packager.model.Ref;
import dev.packager.model.Ref.Kind;
import dev.packager.tool.Git;
import dev.packager.tool.GitCheckout;
import dev.packager.tool.GitUrl;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Finds out which branch or tag is being built. On a branch, that takes two git processes. */
public final class RefDetector {
  private static final String HEADS = "refs/heads/";
  private static final String TAGS = "refs/tags/";

  private final @Nullable GitCheckout checkout;
  private final String remote;
  private final CiVariables ci;

  /** Each ref that matters, to the ref that it points at if it is symbolic, else to nothing. */
  private final Map<String, String> refs = new HashMap<>();

  private @Nullable String branch;

  private RefDetector(@Nullable GitCheckout checkout, String remote, CiVariables ci) {
    this.checkout = checkout;
    this.remote = remote;
    this.ci = ci;
    if (checkout != null) {
      readRefs(checkout.git());
    }
  }

  /**
   * Detects whatever is not given. It works without git and outside a repository.
   *
   * @param remote the name or the address of a remote
   */
  public static Ref detect(
      Path baseDirectory,
      @Nullable String ref,
      @Nullable String defaultRef,
      String remote,
      Map<String, String> environment) {
    GitCheckout checkout = GitCheckout.find(baseDirectory, environment).orElse(null);
    RefDetector detector = new RefDetector(checkout, remote, new CiVariables(environment));
    String root = defaultRef == null || defaultRef.isBlank() ? detector.defaultRef() : defaultRef;
    return ref == null || ref.isBlank() ? detector.current(root) : detector.named(ref, root);
  }

  private void readRefs(Git git) {
    String listed =
        git.run(
                "for-each-ref",
                "--format=%(HEAD)\t%(refname)\t%(symref)",
                HEADS,
                "refs/remotes/*/HEAD",
                "refs/remotes/*/main",
                "refs/remotes/*/master")
            .text();
    for (String line : listed.split("\n")) {
      String[] fields = line.split("\t");
      if (fields.length > 1) {
        refs.put(fields[1], fields.length > 2 ? fields[2] : "");
        branch = fields[0].equals("*") ? fields[1].substring(HEADS.length()) : branch;
      }
    }
    if (branch == null) {
      // A branch with no commit yet is not listed.
      String head = git.run("symbolic-ref", "-q", "HEAD").text();
      if (head.startsWith(HEADS)) {
        branch = head.substring(HEADS.length());
        refs.put(head, "");
      }
    }
  }

  private String defaultRef() {
    GitCheckout outer =
        checkout == null || branch != null ? null : checkout.releasedFrom().orElse(null);
    if (outer != null) {
      return new RefDetector(outer, remote, ci).defaultRef();
    }
    String tracking = "refs/remotes/" + (GitCheckout.isAddress(remote) ? "origin" : remote) + "/";
    String head = refs.getOrDefault(tracking + "HEAD", "");
    if (head.startsWith(tracking)) {
      return head.substring(tracking.length());
    }
    String stated = ci.defaultBranch();
    if (stated != null) {
      return stated;
    }
    for (String prefix : List.of(HEADS, tracking)) {
      for (String name : List.of("main", "master")) {
        if (refs.containsKey(prefix + name)) {
          return name;
        }
      }
    }
    return "main";
  }

  private Ref named(String name, String defaultRef) {
    boolean isTag =
        !name.equals(branch)
            && (name.equals(ci.tag())
                || (checkout != null
                    && checkout.git().run("show-ref", "--verify", "-q", TAGS + name).succeeded()));
    return ref(name, isTag ? Kind.TAG : Kind.BRANCH, defaultRef);
  }

  private Ref current(String defaultRef) {
    if (branch != null) {
      return ref(branch, certain(Kind.BRANCH), defaultRef);
    }
    List<String> tags = checkout == null ? List.of() : tagsAtHead(checkout);
    if (!tags.isEmpty()) {
      return ref(tags.get(0), tags.size() == 1 ? certain(Kind.TAG) : Kind.GUESSED, defaultRef);
    }
    String tag = ci.tag();
    String stated = tag != null ? tag : ci.branch();
    if (stated != null) {
      return ref(stated, certain(tag != null ? Kind.TAG : Kind.BRANCH), defaultRef);
    }
    return ref(defaultRef, checkout == null ? certain(Kind.BRANCH) : Kind.GUESSED, defaultRef);
  }

  /** A pull request may come from a fork's branch of the same name as one of ours. */
  private Kind certain(Kind kind) {
    return ci.isPullRequest() ? Kind.GUESSED : kind;
  }

  /** The tags of the commit, highest first; only the one that was asked for, if that is known. */
  private List<String> tagsAtHead(GitCheckout detached) {
    Git git = detached.git();
    List<String> tags =
        git.run(
                "for-each-ref",
                "--points-at=HEAD",
                "--sort=-version:refname",
                "--format=%(refname:strip=2)",
                TAGS)
            .text()
            .lines()
            .toList();
    if (tags.size() > 1) {
      String move = git.run("reflog", "show", "-1", "--format=%gs", "HEAD").text();
      for (String asked :
          List.of(
              releaseTag(detached),
              move.replaceFirst("(?s).* to (refs/)?(tags/)?", ""),
              Objects.toString(ci.tag(), ""))) {
        if (tags.contains(asked)) {
          return List.of(asked);
        }
      }
    }
    return tags;
  }

  /** The tag that {@code release:prepare} noted beside the target folder, or empty. */
  private static String releaseTag(GitCheckout detached) {
    Properties release = new Properties();
    try (InputStream in =
        Files.newInputStream(detached.top().resolve("../../release.properties"))) {
      release.load(in);
      return release.getProperty("scm.tag", "");
    } catch (IOException e) {
      return "";
    }
  }

  private Ref ref(String name, Kind kind, String defaultRef) {
    GitUrl url =
        GitCheckout.isAddress(remote)
            ? GitUrl.of(remote)
            : checkout == null ? null : checkout.remote(remote, false).orElse(null);
    return new Ref(name, kind, defaultRef, url == null ? "" : url.repository());
  }
}
