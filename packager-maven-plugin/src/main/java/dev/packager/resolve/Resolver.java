package dev.packager.resolve;

import dev.packager.model.Dependency;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.Units;
import dev.packager.tool.http.Downloads;
import java.net.URI;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Turns a project's declarations into packages, held to its lock file. One instance serves all of a
 * project's goals: it remembers what it has verified and parsed, but reads the lock file and local
 * packages on every call.
 */
public final class Resolver {
  /** By hash. */
  private final Map<String, PackageFile> cached = new HashMap<>();

  private final Map<Path, PackageFile> local = new HashMap<>();
  private String lastReported = "";

  /** The dependencies, sorted by name. Writes the lock file if it lacks one of them. */
  public synchronized List<Dependency> resolve(Declarations declared, ResolveOptions options) {
    return new Run(options).resolve(declared);
  }

  /** Fails unless the lock file may change. */
  static void checkNotFrozen(ResolveOptions options, Collection<String> names) {
    if (options.frozen()) {
      throw new PackagerException(
          Diagnostic.error(
                  "<frozen> is set, but this lock file must change for " + String.join(", ", names),
                  "Run without <frozen> (-Dpackager.frozen=false), and commit "
                      + LockFile.NAME
                      + ".")
              .in(LockFile.NAME));
    }
  }

  private final class Run {
    private final ResolveOptions options;
    private final PackageStore store;
    private final SortedMap<String, LockFile.Entry> lock;
    private final Problems problems = new Problems();
    private final SortedMap<String, Dependency> found = new TreeMap<>();
    private final SortedMap<String, Spec.Remote> remote = new TreeMap<>();
    private final SortedMap<String, Spec.Remote> missing = new TreeMap<>();

    Run(ResolveOptions options) {
      this.options = options;
      store = new PackageStore(options);
      lock = LockFile.read(options.base());
    }

    List<Dependency> resolve(Declarations declared) {
      declared
          .specs()
          .forEach((name, spec) -> problems.attempt(name, spec, "", () -> declare(name, spec)));
      for (Declarations.Artifact artifact : declared.artifacts()) {
        String name = artifact.name();
        String spec = artifact.coordinates();
        problems.attempt(
            name, spec, "", () -> add(name, spec, open(artifact.file()), artifact.testOnly()));
      }
      SortedSet<String> changes = dropOutdatedEntries(declared);
      if (options.frozen() && !changes.isEmpty()) {
        problems.throwIfAny();
        checkNotFrozen(options, changes);
      }
      remote.forEach((name, spec) -> attempt(name, spec, () -> findInCache(name, spec)));
      if (!missing.isEmpty()) {
        Downloads<URI, PackageFile> downloads = store.download(missing.values());
        missing.forEach(
            (name, spec) ->
                attempt(name, spec, () -> accept(name, spec, downloads.get(spec.url()))));
      }
      problems.throwIfAny();
      report();
      if (!changes.isEmpty()) {
        LockFile.write(options.base(), lock);
        options.log().info("Updated " + LockFile.NAME + " for " + String.join(", ", changes));
      }
      return List.copyOf(found.values());
    }

    private void attempt(String name, Spec.Remote spec, Runnable step) {
      problems.attempt(name, spec.text(), spec.url().toString(), step);
    }

    private void declare(String name, String text) {
      Spec spec = Spec.parse(text, options.pagesUrl(), options.base());
      if (spec instanceof Spec.Remote address) {
        remote.put(name, address);
      } else {
        add(name, text, open(((Spec.Local) spec).file()), false);
      }
    }

    /** Returns the names whose entries go or have yet to come. */
    private SortedSet<String> dropOutdatedEntries(Declarations declared) {
      SortedSet<String> changes = new TreeSet<>();
      lock.forEach(
          (name, entry) -> {
            Spec.Remote spec = remote.get(name);
            if (spec == null
                ? !declared.declaredElsewhere().test(name)
                : !spec.text().equals(entry.spec())) {
              changes.add(name);
            }
          });
      lock.keySet().removeAll(changes);
      for (String name : remote.keySet()) {
        if (!lock.containsKey(name)) {
          changes.add(name);
        }
      }
      return changes;
    }

    private PackageFile open(Path path) {
      PackageFile now = store.open(path);
      PackageFile known = local.get(path);
      if (known != null && known.sha256.equals(now.sha256)) {
        return known;
      }
      local.put(path, now);
      return now;
    }

    private void findInCache(String name, Spec.Remote spec) {
      LockFile.Entry entry = lock.get(name);
      PackageFile file = entry == null ? null : cached.get(entry.sha256());
      if (entry != null && (file == null || !file.isUsable())) {
        file = store.find(entry.sha256()).orElse(null);
        if (!entry.url().equals(spec.url().toString())) {
          options.log().info(name + " stays locked to the content first seen at " + entry.url());
        }
      }
      if (file != null) {
        accept(name, spec, file);
      } else if (options.http().offline()) {
        throw new PackagerException(
            "Maven is offline, and it is not in " + (entry == null ? LockFile.NAME : "the cache"),
            "Build once without -o.");
      } else {
        missing.put(name, spec);
      }
    }

    private void accept(String name, Spec.Remote spec, PackageFile file) {
      LockFile.Entry entry =
          lock.putIfAbsent(
              name, new LockFile.Entry(spec.text(), spec.url().toString(), file.sha256));
      if (entry != null && !entry.sha256().equals(file.sha256)) {
        String argument = name.matches("[\\w.@/-]+") ? name : "'" + name + "'";
        throw new PackagerException(
            "its content differs from " + LockFile.NAME,
            "locked:    sha256 "
                + entry.sha256()
                + "\npublished: sha256 "
                + file.sha256
                + "\nIf you trust the change, accept it with: mvn packager:update -Dpackager.name="
                + argument);
      }
      cached.put(file.sha256, file);
      add(name, spec.text(), file, false);
    }

    private void add(String name, String spec, PackageFile file, boolean testOnly) {
      Dependency other = found.get(name);
      if (other != null || (remote.containsKey(name) && !spec.equals(remote.get(name).text()))) {
        throw new PackagerException(
            "another dependency has the same name",
            "A Maven dependency is named by its artifactId. Remove one of the two, or rename the"
                + " one in <packages>.");
      }
      found.put(name, new Dependency(name, spec, file.sha256, file, testOnly));
    }

    /** One line, and none for a later goal that finds the same. */
    private void report() {
      StringBuilder state = new StringBuilder();
      found.forEach((name, dependency) -> state.append(name).append(dependency.sha256()));
      if (!lastReported.contentEquals(state) && !found.isEmpty()) {
        String downloaded = missing.isEmpty() ? "" : " (" + missing.size() + " downloaded)";
        options.log().info("Resolved " + Units.count(found.size(), "package") + downloaded);
      }
      lastReported = state.toString();
    }
  }
}
