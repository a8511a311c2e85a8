package dev.packager.npm.lock;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.Task;
import dev.packager.model.TextDecoder;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageJson;
import dev.packager.npm.PackageManager;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.Workspaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a project's lock file, of whichever kind, and holds its {@code package.json} against it.
 */
public final class LockReader {
  final NpmProject project;
  final PackageJson manifest;
  final String shown;
  final String text;
  private final PackageManager manager;
  private final Supplier<Catalogs> catalogs;
  private final List<Diagnostic> disagreements = new ArrayList<>();

  public LockReader(NpmProject project) {
    this.project = project;
    manifest = project.manifest();
    manager = project.manager();
    shown = project.shown(project.lockFile());
    catalogs = Task.once(() -> Catalogs.of(project, manager));
    if (shown.endsWith(".lockb")) {
      throw new PackagerException(
          Diagnostic.error(
                  "Packager does not read Bun's binary lock file",
                  "Run bun install before Maven. Or run bun install --save-text-lockfile, and commit bun.lock in its place.")
              .unsupported()
              .in(shown));
    }
    text = TextDecoder.read(project.lockFile(), shown);
    Matcher conflict = Pattern.compile("(?m)^<<<<<<< ").matcher(text);
    if (conflict.find()) {
      throw new PackagerException(
          Diagnostic.error(
                  "it has merge conflict markers",
                  "Finish the merge, or run " + manager.install + ".")
              .at(shown, text, conflict.start()));
    }
  }

  public Lock read() {
    return switch (manager) {
      case PNPM -> new PnpmLock(this).read();
      case YARN -> new YarnLock(this).read();
      case BUN -> new BunLock(this).read();
      case NPM -> NpmLock.read(this);
    };
  }

  Catalogs catalogs() {
    return catalogs.get();
  }

  /** What to do about a lock that cannot be read. */
  String remedy() {
    return "Restore the file from version control, or delete it and run "
        + manager.updateLock()
        + ".";
  }

  PackagerException unknownVersion(String version, String known) {
    return new PackagerException(
        Diagnostic.error(
                (version.isEmpty()
                        ? "it names no version of its format"
                        : "its format is version " + SafeText.printable(version))
                    + ", and Packager reads "
                    + known,
                "Run "
                    + manager.install
                    + " before Maven, so that node_modules has the libraries; or regenerate the lock file in one of those formats.")
            .unsupported()
            .in(shown));
  }

  /**
   * Puts a lock together.
   *
   * @param direct the id of each library that the project can import
   * @param agrees whether the lock's choice for a name answers the spec in {@code package.json}
   */
  Lock lock(
      Map<String, Lock.Entry> entries,
      Map<String, String> direct,
      Map<String, String> hoisted,
      BiPredicate<String, String> agrees) {
    manifest
        .specs()
        .forEach(
            (name, spec) -> {
              Lock.Entry entry = entries.get(direct.getOrDefault(name, ""));
              if (entry == null ? !manifest.isOptional(name) : !agrees.test(name, spec)) {
                disagree(manifest, name, spec, entry);
              }
            });
    checkOthers(entries);
    return new Lock(entries, direct, hoisted, disagreements);
  }

  /** Holds the root's plain overrides, and the workspace's other projects, against the lock. */
  private void checkOthers(Map<String, Lock.Entry> entries) {
    PackageJson root = project.rootManifest();
    Map<String, Object> overrides =
        new TreeMap<>(
            Json.asMap(
                root.json().get(manager == PackageManager.NPM ? "overrides" : "resolutions")));
    if (manager == PackageManager.BUN) {
      overrides.putAll(Json.asMap(root.json().get("overrides")));
    } else if (manager == PackageManager.PNPM) {
      overrides.putAll(Json.asMap(Json.asMap(root.json().get("pnpm")).get("overrides")));
    }
    // A name that is overridden twice has different versions in different places.
    String all = Json.text(overrides);
    Map<String, PackageJson> members =
        project.root().equals(project.base())
            ? Map.of()
            : Workspaces.members(project.root(), project.base());
    for (Lock.Entry entry : entries.values()) {
      // Yarn leaves the project's own choice alone.
      if (overrides.get(entry.name()) instanceof String spec
          && all.split("[\"/>]" + Pattern.quote(entry.name()) + "[\"@]").length == 2
          && !manifest.specs().containsKey(entry.name())) {
        check(root, entry.name(), spec, entry);
      }
      PackageJson member = entry.source() == Lock.Source.FOLDER ? members.get(entry.place()) : null;
      if (member != null) {
        member
            .list("dependencies")
            .forEach(
                (name, spec) -> {
                  Lock.Entry locked = entries.get(entry.dependencies().getOrDefault(name, ""));
                  if (locked != null && !all.contains(name)) {
                    check(member, name, spec, locked);
                  } else if (!entry.dependencies().containsKey(name)
                      && !all.contains(name)
                      && !member.isOptional(name)
                      && wanted(name, spec).isFromRegistry()) {
                    disagree(member, name, spec, null);
                  }
                });
      }
    }
  }

  private VersionSpec wanted(String name, String spec) {
    return VersionSpec.of(name, Catalogs.isReference(spec) ? catalogs().expand(name, spec) : spec);
  }

  private void check(PackageJson asking, String name, String spec, Lock.Entry entry) {
    VersionSpec wanted = wanted(name, spec);
    if (entry.source() == Lock.Source.DOWNLOAD
        && wanted.isFromRegistry()
        && !spec.matches("[$-].*")
        && !wanted.allows(entry.version())) {
      disagree(asking, name, spec, entry);
    }
  }

  private void disagree(PackageJson asking, String name, String spec, Lock.@Nullable Entry entry) {
    String has =
        entry == null
            ? "does not have it"
            : "was written for something else (" + entry.version() + ")";
    disagreements.add(asking.at(name, stale(name, name, spec, has)));
  }

  /** Notes that an override in pnpm's own settings is not the one that the lock was written for. */
  void disagreeOnOverride(String selector, String name, String spec) {
    disagreements.add(
        stale(selector, name, spec, "was written without this override").in(catalogs().shown()));
  }

  private Diagnostic stale(String selector, String name, String spec, String has) {
    String asked = Catalogs.isReference(spec) ? catalogs().describe(name, spec) : spec;
    return Diagnostic.error(
        "this asks for " + selector + " " + SafeText.redact(asked) + ", but " + shown + " " + has,
        "Run " + manager.updateLock() + ", and commit " + shown + ".");
  }
}
