package dev.packager.publish;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import dev.packager.model.Units;
import dev.packager.store.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/** Puts sites on their branches: one commit a branch, never forced, and only a ref's own files. */
public final class Publisher {
  /** GitHub rejects a push that holds a larger file. */
  private static final long LARGEST_FILE = 100L << 20;

  private Publisher() {}

  /** Publishes the deployments. If any must be refused, none is pushed. */
  public static void publish(List<Deployment> deployments, Log log) {
    Map<String, List<Deployment>> groups = new LinkedHashMap<>();
    Map<String, Remote> remotes = new HashMap<>();
    // The goal may run twice in a build, as in "mvn deploy packager:deploy". Hashing a record for
    // the first time takes 40 ms, which the usual single deployment is spared.
    for (Deployment deployment :
        deployments.size() == 1 ? deployments : new LinkedHashSet<>(deployments)) {
      check(deployment);
      Remote remote = Remote.of(deployment.destination());
      String key =
          deployment.options().dryRun() + " " + deployment.destination().branch() + " " + remote;
      remotes.putIfAbsent(key, remote);
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(deployment);
    }
    List<RemoteBranch> branches = new ArrayList<>();
    try {
      Map<Publication, Plan> plans = new LinkedHashMap<>();
      for (Map.Entry<String, List<Deployment>> group : groups.entrySet()) {
        Remote remote = requireNonNull(remotes.get(group.getKey()));
        RemoteBranch branch = new RemoteBranch(group.getValue().get(0).destination(), remote, log);
        branches.add(branch);
        Publication publication = new Publication(group.getValue(), remote, branch, log);
        plans.put(publication, publication.prepare());
      }
      for (Map.Entry<Publication, Plan> planned : plans.entrySet()) {
        planned.getKey().complete(planned.getValue());
      }
    } catch (GitFailure e) {
      throw e.explained();
    } finally {
      for (RemoteBranch branch : branches) {
        branch.close();
      }
    }
  }

  /**
   * The path at which the host will show the branch. Takes whether the site brings a {@code CNAME}.
   */
  public static String root(
      Destination destination, Deployment.Options options, boolean hasDomain) {
    return hasDomain || !options.cname().isEmpty()
        ? "/"
        : PublishedUrls.rootPath(options.pagesUrl(), Remote.of(destination).named());
  }

  /** Refuses what can be seen to be wrong without asking the server. */
  public static void check(Deployment deployment) {
    if (deployment.ref().kind() == Ref.Kind.GUESSED) {
      throw new PackagerException(
          "cannot tell which branch or tag to publish: this is a pull request, a detached HEAD without exactly one tag, or a repository that git cannot read",
          "Check out a branch or a tag, or name one with -Dpackager.ref=<name>.");
    }
    Destination destination = deployment.destination();
    if (destination.remote().equals("origin")
        && deployment.name().equals(destination.branch())
        && !deployment.isRemoval()) {
      throw new PackagerException(
          "cannot publish "
              + destination.branch()
              + " to itself: the site would mix with the sources",
          "Check out another branch, or set <publishBranch>, <path> or <remote>.");
    }
    List<Diagnostic> errors = new ArrayList<>();
    for (String file : deployment.files()) {
      String path = deployment.onBranch(file);
      if (!BranchPaths.isValid(path) || path.equals(BranchPaths.RECORD)) {
        errors.add(
            Diagnostic.error("this name is reserved on the published branch", "Rename the file.")
                .in(path));
        continue;
      }
      try {
        long size = Files.size(FileNames.resolve(deployment.site(), file));
        if (size > LARGEST_FILE) {
          errors.add(
              Diagnostic.error(
                      Units.bytes(size) + " is over GitHub's limit of 100 MiB for a file",
                      "Make it smaller, or host it elsewhere and refer to it by URL.")
                  .in(path));
        }
      } catch (IOException e) {
        throw PackagerException.cannot("read " + FileNames.resolve(deployment.site(), file), e);
      }
    }
    PackagerException.throwIfErrors(errors);
  }
}
