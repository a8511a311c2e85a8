package dev.packager.npm.lock;

import dev.packager.model.SafeText;
import dev.packager.npm.VersionSpec;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Says which libraries differ between two states of a lock. */
public final class LockChanges {
  private LockChanges() {}

  /**
   * One line for each name. The builds for single platforms move with their library, and get none.
   */
  public static List<String> lines(Lock before, Lock after) {
    Map<String, List<String>> old = versions(before);
    Map<String, List<String>> now = versions(after);
    SortedSet<String> names = new TreeSet<>(old.keySet());
    names.addAll(now.keySet());
    names.removeIf(name -> Objects.equals(old.get(name), now.get(name)));
    return names.stream()
        .map(
            name -> {
              String from = String.join(", ", old.getOrDefault(name, List.of()));
              String to = String.join(", ", now.getOrDefault(name, List.of()));
              return SafeText.printable(
                  name
                      + ": "
                      + (from.isEmpty()
                          ? "added " + to
                          : to.isEmpty() ? "removed " + from : from + " -> " + to));
            })
        .toList();
  }

  private static Map<String, List<String>> versions(Lock lock) {
    return lock.entries().values().stream()
        .filter(entry -> entry.source() != Lock.Source.FOLDER && !entry.isNative())
        .collect(
            Collectors.groupingBy(
                Lock.Entry::name,
                Collectors.collectingAndThen(
                    Collectors.mapping(Lock.Entry::version, Collectors.toSet()),
                    all -> all.stream().sorted(VersionSpec::compare).toList())));
  }
}
