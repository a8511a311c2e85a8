package dev.packager.node;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.TextDecoder;
import dev.packager.npm.Edit;
import dev.packager.npm.Installation;
import dev.packager.npm.LibraryEditor;
import dev.packager.npm.NpmProject;
import dev.packager.npm.registry.PnpmSettings;
import dev.packager.npm.registry.RegistryTools;
import dev.packager.npm.registry.ReleaseAge;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileGroup;
import dev.packager.store.FolderLock;
import dev.packager.store.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Has the package manager add, remove or update libraries. It works in a copy of the files that it
 * reads, so a failure or a kill leaves the project's own as they were.
 */
record ManagerEdit(Installation installation, Shell shell, RegistryTools registry) {
  void run(Edit edit) {
    NpmProject project = installation.project();
    Path folder =
        registry
            .cacheDirectory()
            .resolve("node/edits")
            .resolve(Sha256.of(project.root().toString()).substring(0, 16));
    FolderLock.holding(
        folder.resolveSibling(folder.getFileName() + ".lock"),
        () -> {
          try {
            AtomicFiles.deleteTree(folder);
            try {
              runIn(new ProjectCopy(project, folder, edit.libraries()), edit);
            } finally {
              AtomicFiles.deleteTree(folder);
            }
            return true;
          } catch (IOException e) {
            throw PackagerException.cannot("write " + folder, e);
          }
        });
  }

  private void runIn(ProjectCopy copy, Edit edit) throws IOException {
    NpmProject project = installation.project();
    Path lock = copy.of(project.lockFile());
    boolean isClassicYarn = shell.manager().kind() == Manager.Kind.YARN && Files.exists(lock);
    Map<String, String> originalLines = isClassicYarn ? prepareYarn(lock, edit) : Map.of();
    try (RegistryVariables settings =
        new RegistryVariables(
            installation, shell.manager().kind(), registry.access().http().get())) {
      settings.variables.putAll(
          Map.of("YARN_ENABLE_IMMUTABLE_INSTALLS", "false", "YARN_ENABLE_TELEMETRY", "false"));
      settings.set("frozen_lockfile", "false");
      List<String> words = new ArrayList<>(words(edit));
      if (edit.kind() != Edit.Kind.REMOVE && installation.releaseAge().isSet()) {
        passOn(installation.releaseAge(), words, settings);
      }
      for (String flag : settings.flags) {
        // pnpm remove knows a setting only in this form.
        words.add(
            shell.manager().kind() == Manager.Kind.PNPM
                ? flag.replaceFirst("^--(?!config\\.)(\\w+)(=|$)", "--config.$1$2")
                : flag);
      }
      RunningCommand run =
          shell.start(
              copy.of(project.base()),
              shell.manager().command(words),
              settings.variables,
              Map.of(),
              false);
      if (run.await() != 0) {
        throw new PackagerException(
            Diagnostic.error(
                    shell.manager() + " has failed, and nothing was changed", run.excerpt())
                .in(project.shown(project.lockFile())));
      }
    }
    if (isClassicYarn) {
      String text = Files.readString(lock);
      Files.writeString(
          lock,
          Pattern.compile("(?m)^  resolved .*")
              .matcher(text)
              .replaceAll(
                  line ->
                      Matcher.quoteReplacement(
                          originalLines.getOrDefault(line.group(), line.group()))));
    }
    Map<Path, byte[]> changed = copy.changed();
    if (!changed.isEmpty()) {
      LibraryEditor.checkNotFrozen(project, registry.access());
      FileGroup.replace(changed, project::shown);
    }
    shell
        .log()
        .info(
            changed.isEmpty()
                ? project.shown(project.lockFile()) + " is up to date"
                : "Wrote "
                    + changed.keySet().stream()
                        .map(project::shown)
                        .collect(Collectors.joining(" and "))
                    + "; commit "
                    + (changed.size() == 1 ? "it" : "them"));
  }

  /** Each tool has its own name for this setting, and older versions have none. */
  private void passOn(ReleaseAge age, List<String> words, RegistryVariables settings) {
    Manager.Kind kind = shell.manager().kind();

    if (kind == Manager.Kind.NPM) {
      if (!age.isDate() && !shell.manager().isAtLeast("11.10")) {
        words.add("--before=" + age.cutoff().truncatedTo(ChronoUnit.SECONDS));
      }
    } else if (kind == Manager.Kind.PNPM && shell.manager().isAtLeast("10.16")) {
      words.add("--config.minimum-release-age=" + age.minutes());
      // pnpm takes a flag that comes once for a list of its letters, where * would exempt all.
      for (String glob : age.exempt()) {
        words.addAll(Collections.nCopies(2, "--config.minimum-release-age-exclude=" + glob));
      }
    } else if (kind == Manager.Kind.BERRY && shell.manager().isAtLeast("4.10")) {
      settings.variables.put("YARN_NPM_MINIMAL_AGE_GATE", String.valueOf(age.minutes()));
      if (!age.exempt().isEmpty()) {
        settings.variables.put("YARN_NPM_PREAPPROVED_PACKAGES", String.join(",", age.exempt()));
      }
    } else {
      shell
          .log()
          .report(
              Diagnostic.warning(
                  age.shown()
                      + " has no effect, because "
                      + shell.manager()
                      + " has no such setting",
                  "Check the dates of the versions that it locks. Or move to pnpm 10.16, Yarn 4.10 or later."));
    }
  }

  /**
   * Yarn 1 asks only the hosts that its lock names, so the copy names ours. And it upgrades a name
   * only if package.json lists it, so those to update are taken out of the lock.
   *
   * @return the line that each changed one stands for
   */
  private Map<String, String> prepareYarn(Path lock, Edit edit) throws IOException {
    String original = TextDecoder.read(lock, "yarn.lock");
    List<String> before = original.lines().toList();
    List<String> after = installation.yarnLockForOurRegistries().lines().toList();
    Map<String, String> lines = new HashMap<>();
    for (int i = 0; i < before.size(); i++) {
      lines.put(after.get(i), before.get(i));
    }
    String text =
        Stream.of(String.join("\n", after).split("(?m)(?=^[^\\s#])"))
            .filter(
                entry ->
                    edit.kind() != Edit.Kind.UPDATE
                        || edit.libraries().stream()
                            .noneMatch(name -> entry.replace("\"", "").startsWith(name + "@")))
            .collect(Collectors.joining("", "", "\n"));
    Files.writeString(
        lock, Files.readString(lock).contains("\r\n") ? text.replace("\n", "\r\n") : text);
    return lines;
  }

  private List<String> words(Edit edit) {
    boolean isAll = edit.libraries().isEmpty();
    Manager.Kind manager = shell.manager().kind();
    String command =
        switch (edit.kind()) {
          case ADD, ADD_DEV ->
              isAll
                  ? "install"
                  : "add"
                      + (edit.kind() == Edit.Kind.ADD_DEV ? " -D" : "")
                      + switch (manager) {
                        case PNPM -> " --ignore-workspace-root-check";
                        case YARN -> " -W";
                        default -> "";
                      };
          case REMOVE -> manager == Manager.Kind.YARN ? "remove -W" : "remove";
          case UPDATE ->
              switch (manager) {
                case NPM -> "update";
                // Outside a workspace, --recursive makes pnpm skip a name that package.json does
                // not list.
                case PNPM ->
                    "update --no-save"
                        + (Files.exists(installation.project().root().resolve(PnpmSettings.FILE))
                            ? " --recursive"
                            : "");
                case YARN -> isAll ? "upgrade" : "install";
                case BERRY -> isAll ? "up --recursive * @*/*" : "up --recursive";
              };
        };
    List<String> words = new ArrayList<>(List.of(command.split(" ")));
    words.addAll(command.equals("install") ? List.of() : edit.libraries());
    words.addAll(
        switch (manager) {
          case NPM ->
              List.of(
                  "--package-lock-only",
                  "--ignore-scripts",
                  "--no-audit",
                  "--no-fund",
                  "--omit-lockfile-registry-resolved=" + installation.isRegistryForced());
          case PNPM -> List.of("--lockfile-only", "--config.ignore-scripts=true");
          case YARN ->
              List.of(
                  "--non-interactive",
                  "--ignore-scripts",
                  "--ignore-engines",
                  "--no-progress",
                  "--production=false");
          case BERRY -> List.of("--mode=update-lockfile");
        });
    return words;
  }
}
