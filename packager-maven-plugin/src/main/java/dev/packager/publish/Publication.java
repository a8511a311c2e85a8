package dev.packager.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import dev.packager.model.Task;
import dev.packager.model.Units;
import dev.packager.publish.GitFailure.Cause;
import dev.packager.store.FileNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;

/** The deployments that share a branch, on their way into one commit. */
final class Publication {
  /** Each lost race means that another job has finished, so this many can deploy at once. */
  private static final int RACES = 30;

  private static final int NETWORK_ATTEMPTS = 3;

  private final List<Deployment> deployments;
  private final Remote remote;
  private final RemoteBranch branch;
  private final Log log;
  private final List<Upload> uploads = new ArrayList<>();

  Publication(List<Deployment> deployments, Remote remote, RemoteBranch branch, Log log) {
    this.deployments = deployments;
    this.remote = remote;
    this.branch = branch;
    this.log = log;
  }

  /** Works out the commit, or throws if it must be refused. Changes nothing on the server. */
  Plan prepare() throws GitFailure {
    log.info("Fetching " + branch);
    Task<Optional<GitFailure>> storing = Task.start("store", this::storeAll);
    Snapshot snapshot;
    Optional<GitFailure> failure;
    try {
      snapshot = fetch();
    } finally {
      failure = storing.join();
    }
    if (failure.isPresent()) {
      throw failure.get();
    }
    return new Plan(snapshot, uploads);
  }

  /** Has git take the files in, while the branch is on its way. */
  private Optional<GitFailure> storeAll() {
    try {
      for (Deployment deployment : deployments) {
        uploads.add(upload(deployment));
      }
      return Optional.empty();
    } catch (GitFailure e) {
      return Optional.of(e);
    }
  }

  private Upload upload(Deployment deployment) throws GitFailure {
    String domain = deployment.options().cname();
    List<String> paths = new ArrayList<>();
    List<Path> files = new ArrayList<>();
    for (String file : deployment.files()) {
      String path = deployment.onBranch(file);
      if (!BranchPaths.isShared(path)) {
        paths.add(path);
        files.add(FileNames.resolve(deployment.site(), file));
      } else if (path.equals(BranchPaths.CNAME) && domain.isEmpty()) {
        domain =
            PublishedUrls.domainIn(
                new String(Content.of(FileNames.resolve(deployment.site(), file)).bytes(), UTF_8));
      }
    }
    List<String> ids = branch.store(files);
    SortedMap<String, String> blobs = new TreeMap<>();
    for (int i = 0; i < paths.size(); i++) {
      blobs.put(paths.get(i), ids.get(i));
    }
    return new Upload(deployment, blobs, domain);
  }

  private Snapshot fetch() throws GitFailure {
    for (int attempt = 1; ; attempt++) {
      try {
        return branch.fetch();
      } catch (GitFailure e) {
        if (e.cause() != Cause.NETWORK || attempt == NETWORK_ATTEMPTS) {
          throw e;
        }
        log.info("The connection failed; trying again");
        backOff(attempt);
      }
    }
  }

  /** Pushes, planning again on top of whatever others pushed meanwhile, and logs the outcome. */
  void complete(Plan first) throws GitFailure {
    if (first.isEmpty() || deployments.get(0).options().dryRun()) {
      report(first, "");
      return;
    }
    CommitHeader header = CommitHeader.of(deployments, remote);
    Plan plan = first;
    int fruitless = 0;
    for (int attempt = 1; !plan.isEmpty(); attempt++) {
      String commit = branch.commit(plan, header);
      try {
        log.info("Pushing " + Units.count(plan.written().size() + plan.shared().size(), "file"));
        branch.push(commit);
        report(plan, commit);
        return;
      } catch (GitFailure e) {
        boolean overtaken = e.cause() == Cause.OVERTAKEN;
        if (!overtaken && e.cause() != Cause.NETWORK) {
          throw e;
        }
        log.info(
            (overtaken ? "The branch has changed" : "The connection failed") + "; trying again");
        backOff(attempt);
        Snapshot now = fetch();
        if (now.commit().equals(commit)) {
          // Only the server's answer was lost.
          report(plan, commit);
          return;
        }
        fruitless += now.commit().equals(plan.before().commit()) ? 1 : 0;
        if (attempt == RACES || fruitless == NETWORK_ATTEMPTS) {
          throw e;
        }
        plan = new Plan(now, uploads);
      }
    }
    report(plan, "");
  }

  /** Waits for a random time, so that jobs which collided once do not do so again. */
  private static void backOff(int attempt) {
    long longest = Math.min(5000, 200L << attempt);
    try {
      Thread.sleep(ThreadLocalRandom.current().nextLong(longest / 4, longest));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new PackagerException("the deploy was interrupted", "Run it again.");
    }
  }

  private void report(Plan plan, String commit) {
    for (Diagnostic warning : plan.warnings()) {
      log.report(warning);
    }
    List<String> added = plan.paths(true);
    List<String> changed = plan.paths(false);
    String counts =
        added.size()
            + " added, "
            + changed.size()
            + " changed, "
            + plan.removed().size()
            + " removed";
    if (plan.isEmpty()) {
      log.info("Nothing to commit: " + branch + " is up to date");
    } else if (commit.isEmpty()) {
      log.info("Dry run, nothing was pushed. It would be " + counts + ":");
      list("add    ", added);
      list("change ", changed);
      list("remove ", plan.removed());
    } else {
      log.info("Pushed " + commit.substring(0, 7) + ": " + counts);
    }
    for (Deployment deployment : deployments) {
      if (!deployment.isRemoval()) {
        for (String line : PublishedUrls.of(deployment, remote.named(), plan.domain())) {
          log.info(line);
        }
        explainMissingRoot(deployment, plan);
      }
    }
  }

  /** The default ref is a guess where git does not know it, and a wrong guess shows only here. */
  private void explainMissingRoot(Deployment deployment, Plan plan) {
    Ref ref = deployment.ref();
    if (ref.kind() == Ref.Kind.BRANCH
        && !ref.isDefault()
        && !plan.before().files().containsKey(deployment.onBranch("index.html"))) {
      log.info("The site's root has no page until " + ref.defaultRef() + " is deployed.");
      log.info("If " + ref.name() + " is your default branch, set <defaultRef> to it.");
    }
  }

  private void list(String verb, Collection<String> paths) {
    for (String path : paths) {
      log.info("  " + verb + path);
    }
  }
}
