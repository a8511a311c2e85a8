package dev.packager.report;

import dev.packager.model.SafeText;
import dev.packager.npm.PackageJson;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.lock.Lock;
import dev.packager.npm.lock.VersionPicker;
import dev.packager.npm.registry.Registry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The table of the libraries that a project lists and that have a newer version, or are deprecated.
 */
public final class Outdated {
  private static final List<String> HEADINGS = List.of("Library", "Locked", "Wanted", "Latest", "");

  private Outdated() {}

  /** Takes the spec of each library to look up, by the name under which the project lists it. */
  public static List<String> lines(
      Map<String, String> specs, PackageJson manifest, Lock lock, VersionPicker versionPicker) {
    Map<String, VersionSpec> asked = new TreeMap<>();
    List<String> others = new ArrayList<>();
    specs.forEach(
        (name, spec) -> {
          Lock.Entry entry = lock.entry(lock.direct().get(name));
          VersionSpec wanted = VersionSpec.of(name, spec);
          if (wanted.isFromRegistry()
              && (entry == null || entry.unpatched().source() == Lock.Source.DOWNLOAD)) {
            asked.put(name, wanted);
          } else {
            others.add(name);
          }
        });
    versionPicker.prefetch(asked.values().stream().map(VersionSpec::name).toList());
    List<List<String>> rows = new ArrayList<>();
    asked.forEach(
        (name, wanted) -> {
          Lock.Entry entry = lock.entry(lock.direct().get(name));
          row(
                  name,
                  wanted,
                  entry == null ? "none" : entry.version(),
                  manifest.isDevelopmentOnly(name),
                  versionPicker)
              .ifPresent(rows::add);
        });
    List<String> lines = new ArrayList<>();
    if (rows.isEmpty()) {
      lines.add(specs.isEmpty() ? "package.json lists no library" : "No library is outdated");
    } else {
      rows.add(0, HEADINGS);
      rows.forEach(row -> lines.add(aligned(row, rows)));
      lines.add(
          "mvn packager:update moves to the wanted versions. For a latest one, run mvn packager:add -Dpackager.library=<name>@latest");
    }
    if (!others.isEmpty()) {
      lines.add("Not from a registry, so not checked: " + String.join(", ", others));
    }
    return lines.stream().map(SafeText::printable).toList();
  }

  private static Optional<List<String>> row(
      String name,
      VersionSpec wanted,
      String locked,
      boolean isForDevelopment,
      VersionPicker versionPicker) {
    try {
      VersionPicker.Choice choice = versionPicker.choose(wanted, version -> true, false);
      String best = choice == null ? "none" : choice.version();
      String latest = versionPicker.latest(wanted.name());
      String warning =
          versionPicker.deprecation(wanted.name(), locked).strip().replaceAll("\\s+", " ");
      return locked.equals(best) && VersionSpec.compare(latest, locked) <= 0 && warning.isEmpty()
          ? Optional.empty()
          : Optional.of(
              List.of(
                  name + (isForDevelopment ? " (dev)" : ""),
                  locked,
                  best,
                  latest,
                  warning.isEmpty() ? "" : "deprecated: " + warning));
    } catch (Registry.NotFound e) {
      return Optional.of(
          List.of(
              name,
              locked,
              "none",
              "none",
              "the registry does not have it, or wants credentials for it"));
    }
  }

  private static String aligned(List<String> row, List<List<String>> all) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < row.size(); i++) {
      int column = i;
      int width = all.stream().mapToInt(each -> each.get(column).length()).max().orElse(0);
      line.append(row.get(i)).append(" ".repeat(width - row.get(i).length() + 2));
    }
    return line.toString().stripTrailing();
  }
}
