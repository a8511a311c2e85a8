package dev.packager.node;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.Units;
import dev.packager.npm.Installation;
import dev.packager.npm.disk.FolderRecord;
import dev.packager.npm.registry.RegistryTools;
import dev.packager.project.Layout;
import dev.packager.project.PackageScripts;
import dev.packager.project.ScriptReader;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.FolderLock;
import dev.packager.store.PackedFile;
import dev.packager.tool.Platform;
import dev.packager.tool.http.Http;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Has the package manager fill {@code node_modules} from the lock, unless that has been done.
 * People patch and link there, so what fits the lock is left alone, whoever installed it.
 */
record Installer(
    Installation project, Layout layout, Shell shell, RegistryTools registry, boolean runsScripts) {
  private static final String FORMAT = "installed 1";

  void install() {
    Path lock = FolderRecord.lockFor(project.root(), registry.cacheDirectory());
    // It outlives an installation that is killed, whose files may be all there and yet not whole.
    Path begun = lock.resolveSibling(lock.getFileName() + ".begun");
    if (Files.exists(begun) || !isMarked()) {
      FolderLock.holding(
          lock,
          () -> {
            // What Packager has laid out for editors has had no script and no patch.
            boolean isForEditors = FolderRecord.of(project.project()) != null;
            if (isForEditors || Files.exists(begun) || !(isMarked() || isAdopted())) {
              checkPossible(isForEditors);
              FolderRecord.remove(project.project());
              AtomicFiles.delete(mark());
              installAnew(() -> AtomicFiles.write(begun, ""));
              AtomicFiles.delete(begun);
            }
            if (Files.isDirectory(project.root().resolve("node_modules"))
                && !Files.exists(project.root().resolve(".pnp.cjs"))) {
              PackedFile.write(mark(), FORMAT, out -> out.list(List.of(settings(), contents())));
            }
            return true;
          });
    }
  }

  private Path mark() {
    return project.root().resolve("node_modules/.packager-installed");
  }

  private List<String> marked() {
    PackedFile.Reader in = PackedFile.read(mark(), FORMAT);
    return in == null ? List.of() : in.list();
  }

  private boolean isMarked() {
    return marked().equals(List.of(settings(), contents()));
  }

  private boolean isAdopted() {
    boolean isAlike =
        marked().isEmpty() || (marked().get(0).equals(settings()) && !project.hasUnversioned());
    return project.manager().equals("bun")
        ? Files.isDirectory(project.root().resolve("node_modules"))
        : isAlike && project.isInPlace();
  }

  /** What changes the installed files without changing any version. */
  private String settings() {
    File[] patches =
        Objects.requireNonNullElse(
            project.root().resolve("patches").toFile().listFiles(), new File[0]);
    return Fingerprint.of(
        Platform.current(),
        Platform.isMusl(),
        runsScripts ? shell.node().version().split("\\.")[0] : "",
        allowed(),
        bytes(Stream.of(patches).sorted().map(File::toPath)));
  }

  private String contents() {
    return Fingerprint.of(
        bytes(
            Stream.of(
                project.lockFile(),
                project.root().resolve("pnpm-workspace.yaml"),
                project.root().resolve(".yarnrc.yml"),
                project.root().resolve("package.json"),
                layout.app().resolve("package.json"))));
  }

  private static List<byte[]> bytes(Stream<Path> files) {
    return files.filter(Files::isRegularFile).map(file -> Content.of(file).bytes()).toList();
  }

  private void checkPossible(boolean isForEditors) {
    String lock = FileNames.relative(layout.base(), project.lockFile());
    if (project.manager().equals("bun")) {
      throw new NodeUnavailableException(
          lock + " is Bun's lock file, and Packager does not run Bun",
          (isForEditors ? "Delete node_modules, and run" : "Run")
              + " bun install before Maven. Or delete that file, and commit the lock file that the next build writes.");
    } else if (!Files.exists(project.lockFile()) && registry.access().frozen()) {
      throw new PackagerException(
          "there is no " + lock + ", and <frozen> forbids writing it",
          "Build once without -Dpackager.frozen, and commit that file.");
    }
    PackagerException.throwIfErrors(project.disagreements());
  }

  private void installAnew(Runnable beginning) {
    String lock = FileNames.relative(layout.base(), project.lockFile());
    boolean hasLock = Files.exists(project.lockFile());
    shell.log().info("Installing the libraries with " + shell.manager());
    Http http = registry.access().http().get();
    try (RegistryVariables settings =
        new RegistryVariables(project, shell.manager().kind(), http)) {
      beginning.run();
      RunningCommand run = manager(arguments(hasLock, settings), settings);
      if (run.await() != 0 && shell.manager().kind() == Manager.Kind.NPM && hasLock) {
        run = withOlderRules(run, settings);
      }
      if (run.await() != 0 && http.offline()) {
        throw NodeUnavailableException.offline("the libraries must be installed");
      }
      check(run, shell.manager() + " could not install the libraries", lock);
      runOwnScripts(settings);
    }
    if (!hasLock) {
      shell.log().info("Wrote " + lock + ". Commit it, so that every build has the same versions.");
    }
  }

  private List<String> arguments(boolean hasLock, RegistryVariables settings) {
    List<String> words =
        new ArrayList<>(
            List.of(hasLock && shell.manager().kind() == Manager.Kind.NPM ? "ci" : "install"));
    switch (shell.manager().kind()) {
      case NPM ->
          words.addAll(
              List.of(
                  "--include=dev",
                  "--no-audit",
                  "--no-fund",
                  "--omit-lockfile-registry-resolved=" + project.isRegistryForced()));
      case PNPM -> {
        words.add(hasLock ? "--frozen-lockfile" : "--no-frozen-lockfile");
        settings.set("production", "false");
        settings.set("confirm_modules_purge", "false");
        settings.set("strict_dep_builds", "false");
        settings.set("dangerously_allow_all_builds", runsScripts ? "true" : null);
      }
      case YARN ->
          words.addAll(
              List.of(
                  "--non-interactive",
                  "--production=false",
                  hasLock ? "--frozen-lockfile" : "--no-progress"));
      case BERRY ->
          settings.variables.putAll(
              Map.of(
                  "YARN_ENABLE_IMMUTABLE_INSTALLS",
                  String.valueOf(hasLock),
                  "YARN_ENABLE_SCRIPTS",
                  String.valueOf(runsScripts),
                  "YARN_ENABLE_TELEMETRY",
                  "false"));
    }
    if (ignoresAllScripts()) {
      words.add("--ignore-scripts");
    }
    return words;
  }

  /** Berry and pnpm can tell the project's scripts and those that it allows from the others. */
  private boolean ignoresAllScripts() {
    return !runsScripts
        && switch (shell.manager().kind()) {
          case NPM, YARN -> true;
          case PNPM ->
              !shell.manager().isAtLeast("10")
                  && !Json.asMap(project.rootManifest().get("pnpm"))
                      .containsKey("onlyBuiltDependencies");
          case BERRY -> false;
        };
  }

  /**
   * {@code npm ci} refuses many locks that older versions wrote: without the optional libraries of
   * other platforms, or with peers that conflict. This one agrees with {@code package.json}, so its
   * versions can be installed all the same.
   */
  private RunningCommand withOlderRules(RunningCommand failed, RegistryVariables settings) {
    RunningCommand run = failed;
    List<String> words = arguments(true, settings);
    for (int attempt = 0; attempt < 2 && run.await() != 0; attempt++) {
      if (run.output().contains("ERESOLVE") && !words.contains("--legacy-peer-deps")) {
        words.add("--legacy-peer-deps");
      } else if (run.output().contains("npm ci") && words.get(0).equals("ci")) {
        words.set(0, "install");
        words.add("--no-save");
      } else {
        break;
      }
      shell
          .log()
          .report(
              Diagnostic.warning(
                      shell.manager()
                          + " refuses this lock file, so its versions are installed with "
                          + words.get(words.size() - 1),
                      "Run npm install, and commit the lock file that it writes.")
                  .in(FileNames.relative(layout.base(), project.lockFile())));
      run = manager(words, settings);
    }
    return run;
  }

  private RunningCommand manager(List<String> words, RegistryVariables settings) {
    Map<String, Object> hook = Map.of();
    if (shell.manager().kind() == Manager.Kind.YARN && Files.exists(project.lockFile())) {
      // Yarn 1 asks only the host that its lock names.
      Path ours =
          AtomicFiles.write(
              shell.folder().resolve("yarn.lock"), project.yarnLockForOurRegistries());
      hook = Map.of("read", Map.of("file", project.lockFile().toString(), "from", ours.toString()));
    }
    List<String> all = Stream.concat(words.stream(), settings.flags.stream()).toList();
    return shell.start(
        project.root(), shell.manager().command(all), settings.variables, hook, false);
  }

  /** The libraries whose scripts npm's {@code allowScripts} allows. */
  private List<String> allowed() {
    return Json.asMap(project.rootManifest().get("allowScripts")).entrySet().stream()
        .filter(entry -> Boolean.TRUE.equals(entry.getValue()) && !entry.getKey().startsWith("-"))
        .map(Map.Entry::getKey)
        .toList();
  }

  private void runOwnScripts(RegistryVariables settings) {
    if (!ignoresAllScripts()) {
      return;
    }
    if (shell.manager().kind() == Manager.Kind.NPM && !allowed().isEmpty()) {
      check(
          manager(Stream.concat(Stream.of("rebuild"), allowed().stream()).toList(), settings),
          "a script that allowScripts allows has failed",
          "package.json");
    }
    for (Path folder : new LinkedHashSet<>(List.of(project.root(), layout.app()))) {
      String file = FileNames.relative(layout.base(), folder.resolve("package.json"));
      for (String script :
          ScriptReader.installing(new PackageScripts(file, Manager.manifestIn(folder)))) {
        check(
            shell.start(
                folder,
                shell.manager().run(script, List.of()),
                settings.variables,
                Map.of(),
                false),
            "the script " + SafeText.quote(script) + " has failed",
            file);
      }
    }
  }

  private static void check(RunningCommand run, String failure, String file) {
    if (run.await() != 0) {
      throw new PackagerException(Diagnostic.error(failure, run.excerpt()).in(file));
    }
  }

  /** What to add to a failure if libraries' install scripts were skipped; else empty. */
  String skippedScripts() {
    if (runsScripts) {
      return "";
    }
    Set<String> names = new TreeSet<>();
    for (String name : project.names()) {
      Path folder =
          Objects.requireNonNullElse(
              project.find(name),
              project.root().resolve("node_modules/.pnpm/node_modules/" + name));
      Map<String, Object> scripts = Json.asMap(Manager.manifestIn(folder).get("scripts"));
      if (Stream.of("preinstall", "install", "postinstall").anyMatch(scripts::containsKey)
          && !allowed().contains(name)) {
        names.add(name);
      }
    }
    return names.isEmpty()
        ? ""
        : "\n\nThe install scripts of "
            + Units.some(names, 6)
            + " have not run. If that caused the failure, set <installScripts> (-Dpackager.installScripts) to true.";
  }
}
