package dev.packager.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import dev.packager.model.Ref.Kind;
import dev.packager.testing.Folders;
import dev.packager.testing.RecordingLog;
import dev.packager.testing.Repository;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A working copy whose origin is a bare repository, and the choices for its next deploy. */
abstract class PublishFixture {
  static final String PAGES = "gh-pages";

  @TempDir Path folder;
  Repository server;
  Repository work;
  final RecordingLog log = new RecordingLog();
  final Map<String, String> environment = new HashMap<>(Repository.UNCONFIGURED);
  GitCredentials login = GitCredentials.NONE;
  String remote = "origin";
  String artifact = "org.example:app";
  String path = "";
  String cname = "";
  String root = "";
  boolean overwrite;
  boolean dryRun;
  private int folders;

  @BeforeEach
  void createRepositories() {
    server = Repository.bare(folder.resolve("the server.git"));
    work = Repository.init(folder.resolve("work")).commit("pom.xml", "");
    work.git("remote", "add", "origin", server.folder().toString());
  }

  static Ref branch(String name) {
    return new Ref(name, Kind.BRANCH, "main", "");
  }

  static Ref tag(String name) {
    return new Ref(name, Kind.TAG, "main", "");
  }

  Path newFolder() {
    return folder.resolve("folder" + folders++);
  }

  /** A site with a package and a page of the given text, and more files beside the page. */
  Deployment site(Ref ref, String text, String... beside) {
    Path site =
        Folders.write(newFolder(), ref.packagePath(), text, ref.pagePrefix() + "index.html", text);
    Folders.write(site.resolve(ref.pagePrefix()), beside);
    return deployment(ref, site, Folders.list(site));
  }

  Deployment deployment(Ref ref, Path site, List<String> files) {
    Destination destination =
        new Destination(
            work.folder(), folder.resolve("scratch"), remote, PAGES, login, false, environment);
    return new Deployment(
        destination,
        artifact,
        ref,
        site,
        files,
        new Deployment.Options(path, cname, "", root, overwrite, dryRun));
  }

  Deployment removal(String name) {
    return deployment(branch(name), folder, List.of());
  }

  void publish(Deployment... deployments) {
    Publisher.publish(List.of(deployments), log);
  }

  /** Expects a failure that leaves the server's refs as they were. */
  AbstractThrowableAssert<?, ?> refused(Deployment... deployments) {
    String before = server.git("for-each-ref");
    AbstractThrowableAssert<?, ?> failure =
        assertThatThrownBy(() -> publish(deployments)).isInstanceOf(PackagerException.class);
    assertThat(server.git("for-each-ref")).isEqualTo(before);
    return failure;
  }

  /** Commits to the published branch as a person or an older tool would. */
  void byHand(String... pathsAndTexts) {
    Repository copy =
        server.git("branch", "--list", PAGES).isEmpty()
            ? Repository.init(newFolder())
            : server.checkOut(PAGES, newFolder());
    copy.commit(pathsAndTexts).git("push", "-q", server.folder().toString(), "HEAD:" + PAGES);
  }

  /** The files on the branch, without Packager's own two. */
  List<String> published() {
    return server.files(PAGES).stream()
        .filter(file -> !file.equals(BranchPaths.RECORD) && !file.equals(".nojekyll"))
        .toList();
  }

  int commits() {
    return Integer.parseInt(server.git("rev-list", "--count", PAGES));
  }

  /** Writes an executable shell script. */
  static Path script(Path file, String text) {
    Folders.write(file, ("#!/bin/sh\n" + text + "\n").getBytes(UTF_8));
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file;
  }

  void globalConfig(String text) {
    Folders.write(folder, "gitconfig", text);
    environment.put("GIT_CONFIG_GLOBAL", folder.resolve("gitconfig").toString());
  }
}
