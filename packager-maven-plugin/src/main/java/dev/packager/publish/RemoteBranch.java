package dev.packager.publish;

import dev.packager.model.Content;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.store.AtomicFiles;
import dev.packager.store.TempFiles;
import dev.packager.tool.Git;
import dev.packager.tool.GitCheckout;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The published branch, reached through a temporary repository that holds only its newest trees.
 * The user's repository is not written to, and nothing is kept between deploys.
 */
final class RemoteBranch implements AutoCloseable {
  static final String REMOTE = "packager-destination";
  private static final String TIP = "refs/packager/tip";

  private final Remote remote;
  private final String branch;
  private final Path repository;
  private final Git git;
  private final Secrets secrets;
  private final Log log;
  private boolean filtering = true;
  private int commits;

  RemoteBranch(Destination destination, Remote remote, Log log) {
    this.remote = remote;
    this.log = log;
    branch = destination.branch();
    repository = TempFiles.newPath(destination.scratch().toAbsolutePath(), "deploy", "");
    create();
    GitEnvironment access =
        new GitEnvironment(
            destination,
            remote,
            GitCheckout.settingsOf(
                Git.in(remote.folder()).with(destination.environment()).on(repository)));
    git = Git.in(remote.folder()).with(access.variables()).on(repository);
    secrets = access.secrets();
  }

  /** Written directly, which spares a process and the user's templates and hooks. */
  private void create() {
    boolean sha256 = remote.setting("extensions.objectformat").equals("sha256");
    // The alias keeps the user's insteadOf rules from being applied to the address a second time.
    String config =
        """
        [core]
          repositoryFormatVersion = 1
          bare = true
          ignoreCase = false
          fsmonitor = false
          hooksPath = HOOKS
        [gc]
          auto = 0
        [maintenance]
          auto = false
        [fastimport]
          unpackLimit = 0
        [fetch]
          unpackLimit = 1
          negotiationAlgorithm = noop
          writeCommitGraph = false
        [push]
          negotiate = false
        """
                .replace("HOOKS", quote(repository.resolve("hooks").toString()))
            + (sha256 ? "[extensions]\n  objectFormat = sha256\n" : "")
            + ("[url " + quote(remote.toString()) + "]\n  insteadOf = " + REMOTE + ":\n")
            + ("[remote " + quote(REMOTE) + "]\n  url = " + REMOTE + ":\n");
    if (remote.url().folder(remote.folder()).isPresent()) {
      // For a folder the server is our own git, so it can be told to filter.
      config +=
          "  uploadpack = git -c uploadpack.allowFilter=true -c uploadpack.allowAnySHA1InWant=true upload-pack\n";
    }
    try {
      Files.createDirectories(repository.resolve("objects/pack"));
      Files.createDirectories(repository.resolve("refs"));
      Files.writeString(repository.resolve("HEAD"), "ref: refs/heads/unused\n");
      Files.writeString(repository.resolve("config"), config);
    } catch (IOException e) {
      throw PackagerException.cannot("create " + repository, e);
    }
  }

  private static String quote(String value) {
    return BranchPaths.quote(value);
  }

  /** Takes the files in, and returns the ids of their blobs in the same order. */
  List<String> store(List<Path> files) throws GitFailure {
    return files.isEmpty() ? List.of() : List.of(fastImport(FastImport.blobs(files)).split("\n"));
  }

  /** Makes the plan's commit on top of its snapshot, and returns its id. */
  String commit(Plan plan, CommitHeader header) throws GitFailure {
    commits++;
    return fastImport(FastImport.commit(plan, header, "refs/packager/commit-" + commits));
  }

  private String fastImport(Content input) throws GitFailure {
    return run("prepare the commit", input, List.of("fast-import", "--quiet", "--done")).text();
  }

  /** Asks the server what the branch holds now. */
  Snapshot fetch() throws GitFailure {
    String action = "fetch " + this;
    List<String> fetch =
        new ArrayList<>(
            List.of(
                "fetch",
                "--quiet",
                "--no-tags",
                "--no-recurse-submodules",
                filtering ? "--filter=blob:none" : "--no-filter",
                REMOTE));
    Git.Result fetched;
    try {
      fetched =
          run(
              action,
              null,
              concat(fetch, List.of("--depth=1", "+refs/heads/" + branch + ":" + TIP)));
    } catch (GitFailure e) {
      if (e.cause() == GitFailure.Cause.NO_BRANCH) {
        return Snapshot.NO_BRANCH;
      }
      throw e;
    }
    SortedMap<String, String> files = list();
    if (files.containsKey(BranchPaths.RECORD)) {
      Json.preload();
    }
    List<String> wanted = new ArrayList<>();
    for (String path : List.of(BranchPaths.RECORD, BranchPaths.CNAME)) {
      if (files.containsKey(path)) {
        wanted.add(files.get(path));
      }
    }
    if (filtering && !wanted.isEmpty() && !fetched.errors().contains("filtering not recognized")) {
      try {
        run(action, null, concat(fetch, wanted));
      } catch (GitFailure e) {
        if (e.cause() != GitFailure.Cause.NO_SINGLE_BLOBS) {
          throw e;
        }
        return fetchWhole();
      }
    }
    String cname = read(files.get(BranchPaths.CNAME));
    return new Snapshot(
        run(action, null, List.of("rev-parse", "--verify", TIP)).text(),
        files,
        read(files.get(BranchPaths.RECORD)),
        cname == null ? "" : PublishedUrls.domainIn(cname));
  }

  /** For a server that leaves blobs out, but will not then send one that is asked for by its id. */
  private Snapshot fetchWhole() throws GitFailure {
    filtering = false;
    // Git would not fetch a commit again while it has that commit's trees.
    Path packs = repository.resolve("objects/pack");
    try (DirectoryStream<Path> fetched = Files.newDirectoryStream(packs, "*.promisor")) {
      for (Path marker : fetched) {
        for (String extension : List.of(".idx", ".pack")) {
          AtomicFiles.deleteTree(
              packs.resolve(marker.getFileName().toString().replace(".promisor", extension)));
        }
      }
      AtomicFiles.deleteTree(repository.resolve(TIP));
      AtomicFiles.deleteTree(repository.resolve("shallow"));
    } catch (IOException e) {
      throw PackagerException.cannot("clear " + repository, e);
    }
    create();
    return fetch();
  }

  private SortedMap<String, String> list() throws GitFailure {
    SortedMap<String, String> files = new TreeMap<>();
    for (String line :
        run("list " + this, null, List.of("ls-tree", "-r", "-z", "--full-tree", TIP)).fields()) {
      int tab = line.indexOf('\t');
      files.put(line.substring(tab + 1), line.substring(line.lastIndexOf(' ', tab) + 1, tab));
    }
    return files;
  }

  private @Nullable String read(@Nullable String blob) throws GitFailure {
    return blob == null
        ? null
        : run("read " + this, null, List.of("cat-file", "blob", blob)).text();
  }

  /** Moves the branch forward to the commit, or fails and leaves it as it is. */
  void push(String commit) throws GitFailure {
    // The fetch noted where the missing blobs are, and git would get them to send differences from.
    create();
    run(
        "push to " + this,
        null,
        List.of(
            "push",
            "--quiet",
            "--no-verify",
            "--no-signed",
            "--no-follow-tags",
            "--recurse-submodules=no",
            REMOTE,
            commit + ":refs/heads/" + branch));
  }

  private static List<String> concat(List<String> first, List<String> second) {
    List<String> all = new ArrayList<>(first);
    all.addAll(second);
    return all;
  }

  private Git.Result run(String action, @Nullable Content input, List<String> arguments)
      throws GitFailure {
    log.debug("git " + String.join(" ", arguments));
    Git.Result result = git.run(input, arguments);
    if (!result.succeeded()) {
      throw new GitFailure(action, result.errors(), secrets);
    }
    return result;
  }

  @Override
  public void close() {
    try {
      AtomicFiles.deleteTree(repository);
    } catch (IOException e) {
      log.warn("cannot delete the temporary repository " + repository + ": " + e.getMessage());
    }
  }

  @Override
  public String toString() {
    return branch + " of " + remote;
  }
}
