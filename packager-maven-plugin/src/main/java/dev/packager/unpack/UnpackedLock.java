package dev.packager.unpack;

import static java.util.Objects.requireNonNull;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The {@code package.json} and lock of an unpacked project. Nothing from the package gets in
 * unchecked.
 */
final class UnpackedLock {
  private static final String NAME = "(?:@[\\w~-][\\w.~-]*/)?[\\w~-][\\w.~-]*";
  private static final Pattern ID = Pattern.compile("(" + NAME + ")@(\\d[\\w.+-]*)");
  private static final int MOST_ENTRIES = 50_000;

  private final Map<String, Object> libraries;

  /** The library at each location, which is the names of the folders that lead to it. */
  private final Map<List<String>, String> placed = new LinkedHashMap<>();

  private UnpackedLock(Map<String, Object> libraries) {
    this.libraries = libraries;
  }

  /** The name and version of each library that the package's lock has. */
  static Set<String> ids(BrowserPackage pkg) {
    return Json.asMap(Json.asMap(pkg.packager().get("locked")).get("libraries")).keySet();
  }

  /** The two files by name; none if the package had no lock. */
  static Map<String, String> of(BrowserPackage pkg) {
    Map<String, Object> locked = Json.asMap(pkg.packager().get("locked"));
    if (locked.isEmpty()) {
      return Map.of();
    }
    UnpackedLock lock = new UnpackedLock(Json.asMap(locked.get("libraries")));
    Map<String, Object> lists = new LinkedHashMap<>();
    Map<String, Object> direct = new TreeMap<>();
    for (String list : List.of("dependencies", "devDependencies")) {
      if (locked.containsKey(list)) {
        lists.put(list, specs(Json.asMap(locked.get(list))));
        direct.putAll(Json.asMap(locked.get(list)));
      }
    }
    Map<String, Object> packages = new TreeMap<>(Map.of("", lists));
    lock.place(direct);
    lock.placed.forEach(
        (location, id) ->
            packages.put(
                "node_modules/" + String.join("/node_modules/", location),
                lock.entry(location.get(location.size() - 1), id)));
    Map<String, Object> manifest = Json.object("private", true);
    manifest.putAll(lists);
    return Map.of(
        "package.json",
        Json.pretty(manifest),
        "package-lock.json",
        Json.pretty(Json.object("lockfileVersion", 3, "requires", true, "packages", packages)));
  }

  /** A library goes to the top unless its name is taken, and then below the one that needs it. */
  private void place(Map<String, Object> direct) {
    Deque<List<String>> waiting = new ArrayDeque<>(List.of(List.of()));
    while (!waiting.isEmpty()) {
      List<String> from = waiting.removeFirst();
      (from.isEmpty() ? direct : needs(requireNonNull(placed.get(from))))
          .forEach(
              (name, id) -> {
                String seen = null;
                for (int depth = from.size(); depth >= 0 && seen == null; depth--) {
                  seen = placed.get(child(from.subList(0, depth), name));
                }
                if (!String.valueOf(id).equals(seen)) {
                  List<String> location = child(seen == null ? List.of() : from, name);
                  placed.put(location, String.valueOf(id));
                  waiting.add(location);
                }
              });
      if (placed.size() > MOST_ENTRIES || from.size() > 40) {
        throw refusal("its libraries nest without end");
      }
    }
  }

  private static List<String> child(List<String> location, String name) {
    return Stream.concat(location.stream(), Stream.of(name)).toList();
  }

  private Map<String, Object> needs(String id) {
    return Json.asMap(Json.asMap(libraries.get(id)).get("dependencies"));
  }

  private Map<String, Object> entry(String name, String id) {
    Matcher parts = parse(name, id);
    String integrity = Json.asString(Json.asMap(libraries.get(id)).get("integrity"), "");
    return Json.object(
        "name", parts.group(1).equals(name) ? null : parts.group(1),
        "version", parts.group(2),
        "integrity", integrity.matches("(sha\\d+-[\\w+/=]+ ?)+") ? integrity : null,
        "dependencies", needs(id).isEmpty() ? null : specs(needs(id)));
  }

  private static Map<String, Object> specs(Map<String, Object> ids) {
    Map<String, Object> specs = new TreeMap<>();
    ids.forEach(
        (name, id) -> {
          Matcher parts = parse(name, String.valueOf(id));
          specs.put(name, parts.group(1).equals(name) ? parts.group(2) : "npm:" + id);
        });
    return specs;
  }

  private static Matcher parse(String name, String id) {
    Matcher parts = ID.matcher(id);
    if (!name.matches(NAME) || !parts.matches()) {
      throw refusal(SafeText.quote(name + ": " + id) + " is not a library and a version");
    }
    return parts;
  }

  private static PackagerException refusal(String cause) {
    return new PackagerException(
        "the package's lock file cannot be written: " + cause,
        "Ask its author to publish it again.");
  }
}
