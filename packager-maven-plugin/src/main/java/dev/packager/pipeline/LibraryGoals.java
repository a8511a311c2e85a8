package dev.packager.pipeline;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.node.NodeOptions;
import dev.packager.node.NodeProject;
import dev.packager.node.NodeUnavailableException;
import dev.packager.npm.Edit;
import dev.packager.npm.Installation;
import dev.packager.npm.LibraryEditor;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageManager;
import dev.packager.npm.disk.ManagedNodeModules;
import dev.packager.npm.lock.Catalogs;
import dev.packager.npm.lock.Lock;
import dev.packager.npm.lock.LockChanges;
import dev.packager.npm.lock.LockReader;
import dev.packager.npm.lock.VersionPicker;
import dev.packager.npm.registry.NpmAccess;
import dev.packager.npm.registry.Registry;
import dev.packager.project.Layout;
import dev.packager.report.Outdated;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Adds, removes, updates and checks a project's libraries. Packager writes npm's lock itself. Any
 * other lock, and what it cannot lock, goes to the project's package manager.
 */
public final class LibraryGoals {
  private final Workspace workspace;
  private final Layout layout;
  private final NodeOptions options;
  private final NpmProject project;
  private final NpmAccess access;
  private final Log log;

  public LibraryGoals(Workspace workspace, Layout layout, NodeOptions options) {
    this.workspace = workspace;
    this.layout = layout;
    this.options = options;
    project = NpmProject.at(layout.app());
    access = workspace.registry().access();
    log = workspace.log();
  }

  /**
   * Takes whether other modules have their turn too, so that a name which this one lacks is no
   * fault.
   */
  public void update(List<String> names, boolean isOneOfMany) {
    if (names.isEmpty() && project.manager() == PackageManager.BUN) {
      log.warn("Packager does not run Bun, so the libraries stay as they are. Run bun update.");
      return;
    }
    Lock before = new Installation(layout.app(), access).lock();
    Set<String> known = new TreeSet<>(before.direct().keySet());
    before.entries().values().forEach(entry -> known.add(entry.name()));
    List<String> found = new ArrayList<>();
    for (String name : names) {
      // A lock that only its own tool can read is for that tool to judge.
      if (known.contains(name) || (known.isEmpty() && project.hasLock())) {
        found.add(name);
      } else if (isOneOfMany) {
        log.info("This module has no library named " + SafeText.printable(name));
      } else {
        throw Lock.lacks(name, known, project.shown(project.lockFile()));
      }
    }
    if (names.isEmpty() || !found.isEmpty()) {
      change(new Edit(Edit.Kind.UPDATE, found));
      LockChanges.lines(before, new Installation(layout.app(), access).lock()).forEach(log::info);
      followWithFolder();
    }
  }

  public void edit(Edit edit) {
    LibraryEditor.checkNotFrozen(project, access);
    if (edit.kind() == Edit.Kind.REMOVE) {
      LibraryEditor.checkListed(project, edit.libraries());
    }
    change(edit);
    followWithFolder();
  }

  private void change(Edit edit) {
    if (project.manager() != PackageManager.NPM) {
      withTheirTool(
          edit,
          Diagnostic.error(
                  "Packager writes only npm's lock file",
                  "Use " + project.manager().tool() + " itself.")
              .in(project.shown(project.lockFile())));
      return;
    }
    LibraryEditor editor = new LibraryEditor(layout.app(), access, log);
    try {
      switch (edit.kind()) {
        case ADD, ADD_DEV -> editor.add(edit.libraries(), edit.kind() == Edit.Kind.ADD_DEV);
        case REMOVE -> editor.remove(edit.libraries());
        case UPDATE -> editor.update(edit.libraries());
      }
    } catch (PackagerException e) {
      if (!e.diagnostics().get(0).isUnsupported()) {
        throw e;
      }
      withTheirTool(edit, e.diagnostics().get(0));
    }
  }

  private void withTheirTool(Edit edit, Diagnostic why) {
    if (options.isNever()) {
      throw new PackagerException(
          why.withRemedy(
              why.remedy()
                  + " Or set <builder> to auto, so that Packager runs "
                  + project.manager().tool()
                  + " for you."));
    }
    log.info("Running " + project.manager().tool() + ", because " + why.message());
    try {
      new NodeProject(layout, options, Map.of(), workspace.registry(), workspace.directory(), log)
          .edit(edit);
    } catch (NodeUnavailableException e) {
      throw new PackagerException(e.problem());
    }
  }

  /** The edit has been made, so a failure here is only a warning. */
  private void followWithFolder() {
    ManagedNodeModules folder = workspace.nodeModules(layout.app());
    folder.keepCurrent(null).ifPresent(log::report);
    if (folder.isForeign()
        && !new Installation(layout.app(), access).isInPlace()
        && Files.isDirectory(project.root().resolve("node_modules"))) {
      log.report(
          Diagnostic.warning(
                  "another tool made this folder, and it no longer matches the lock file. A build takes libraries from it first",
                  "Run "
                      + project.manager().install
                      + ". Or delete it, and run mvn packager:node-modules.")
              .in(project.shown(project.root().resolve("node_modules"))));
    }
  }

  /**
   * Logs which of these libraries, or with none which of all that package.json lists, are outdated.
   */
  public void outdated(List<String> names, boolean isOneOfMany) {
    if (!isOneOfMany) {
      LibraryEditor.checkListed(project, names);
    }
    Map<String, String> specs = new TreeMap<>(project.manifest().specs());
    specs.keySet().removeIf(name -> !names.isEmpty() && !names.contains(name));
    specs.replaceAll(Catalogs.of(project, project.manager())::expand);
    Lock lock = project.hasLock() ? new LockReader(project).read() : Lock.NONE;
    Outdated.lines(
            specs,
            project.manifest(),
            lock,
            new VersionPicker(new Registry(project, access), false))
        .forEach(log::info);
  }
}
