package dev.packager.resolve;

import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.Units;
import dev.packager.tool.http.Downloads;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Locks what is published now, and says what moved. */
public final class Updater {
  private static final int MOST_NAMES = 8;

  private final ResolveOptions options;
  private final PackageStore store;

  public Updater(ResolveOptions options) {
    this.options = options;
    store = new PackageStore(options);
  }

  /** Updates the dependency with the given name, or all if it is null. */
  public void update(Declarations declared, @Nullable String only) {
    Problems problems = new Problems();
    SortedMap<String, Spec.Remote> remote = remoteSpecs(declared, only, problems);
    SortedMap<String, LockFile.Entry> before =
        only == null
            ? LockFile.readToReplace(options.base(), options.log())
            : LockFile.read(options.base());
    SortedMap<String, LockFile.Entry> after = new TreeMap<>(before);
    SortedMap<String, String> changes = new TreeMap<>();
    for (String name : before.keySet()) {
      if (only == null && !remote.containsKey(name) && !declared.declaredElsewhere().test(name)) {
        after.remove(name);
        changes.put(name, "removed");
      }
    }
    Downloads<URI, PackageFile> downloads = store.download(remote.values());
    remote.forEach(
        (name, spec) ->
            problems.attempt(
                name,
                spec.text(),
                spec.url().toString(),
                () -> {
                  PackageFile file = downloads.get(spec.url());
                  LockFile.Entry entry =
                      new LockFile.Entry(spec.text(), spec.url().toString(), file.sha256);
                  if (!entry.equals(after.put(name, entry))) {
                    changes.put(name, describe(before.get(name), entry, file));
                  }
                }));
    problems.throwIfAny();
    if (changes.isEmpty()) {
      options
          .log()
          .info(
              remote.isEmpty() ? "No remote packages to update" : LockFile.NAME + " is up to date");
      return;
    }
    Resolver.checkNotFrozen(options, changes.keySet());
    LockFile.write(options.base(), after);
    changes.forEach((name, change) -> (name + ": " + change).lines().forEach(options.log()::info));
    options
        .log()
        .info("Updated " + LockFile.NAME + " for " + Units.count(changes.size(), "package"));
  }

  private SortedMap<String, Spec.Remote> remoteSpecs(
      Declarations declared, @Nullable String only, Problems problems) {
    if (only != null && !declared.specs().containsKey(only)) {
      throw new PackagerException(
          "there is no package named " + SafeText.quote(only),
          "Set -Dpackager.name to one of "
              + new TreeSet<>(declared.specs().keySet())
              + ", or leave it out to update all.");
    }
    SortedMap<String, Spec.Remote> remote = new TreeMap<>();
    declared
        .specs()
        .forEach(
            (name, text) -> {
              if (only == null || only.equals(name)) {
                problems.attempt(
                    name,
                    text,
                    "",
                    () -> {
                      if (Spec.parse(text, options.pagesUrl(), options.base())
                          instanceof Spec.Remote spec) {
                        remote.put(name, spec);
                      }
                    });
              }
            });
    return remote;
  }

  private String describe(LockFile.@Nullable Entry old, LockFile.Entry now, PackageFile file) {
    if (old == null) {
      return "added " + identity(file);
    }
    if (old.sha256().equals(now.sha256())) {
      return "the same content, now from " + now.url();
    }
    PackageFile previous = store.find(old.sha256()).orElse(null);
    if (previous == null) {
      return "sha256 " + old.sha256().substring(0, 12) + " -> " + identity(file);
    }
    return identity(previous)
        + " -> "
        + identity(file)
        + difference("modules", previous.get().distribution(), file.get().distribution())
        + difference(
            "dependencies",
            Json.asMap(previous.get().json().get("dependencies")),
            Json.asMap(file.get().json().get("dependencies")));
  }

  private static String identity(PackageFile file) {
    String version = SafeText.printable(file.get().version());
    return (version
            + " (sha256 "
            + file.sha256.substring(0, 12)
            + ", "
            + Units.bytes(file.size)
            + ")")
        .strip();
  }

  private static String difference(String kind, Map<String, Object> old, Map<String, Object> now) {
    Map<String, List<String>> groups = new TreeMap<>();
    SortedSet<String> keys = new TreeSet<>(old.keySet());
    keys.addAll(now.keySet());
    for (String key : keys) {
      if (!Objects.equals(old.get(key), now.get(key))) {
        String verb =
            !old.containsKey(key) ? "added" : now.containsKey(key) ? "changed" : "removed";
        groups.computeIfAbsent(verb, unused -> new ArrayList<>()).add(SafeText.printable(key));
      }
    }
    StringBuilder text = new StringBuilder();
    groups.forEach(
        (verb, names) ->
            text.append("\n  " + kind + " " + verb + ": " + Units.some(names, MOST_NAMES)));
    return text.toString();
  }
}
