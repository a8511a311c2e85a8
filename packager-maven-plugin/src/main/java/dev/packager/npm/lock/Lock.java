package dev.packager.npm.lock;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.Units;
import dev.packager.npm.PackageJson;
import dev.packager.npm.VersionSpec;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A lock file of any kind, as one project of its workspace sees it.
 *
 * @param entries by an id that means nothing outside this record
 * @param direct the id of each library that the project can import, by name
 * @param hoisted the id that a name means to a library which does not declare it
 * @param disagreements where the project's {@code package.json} asks for something else
 */
public record Lock(
    Map<String, Entry> entries,
    Map<String, String> direct,
    Map<String, String> hoisted,
    List<Diagnostic> disagreements) {
  public static final Lock NONE = new Lock(Map.of(), Map.of(), Map.of(), List.of());

  /** Where a library's files come from. */
  public enum Source {
    /** Its place is a URL, or empty if the lock leaves that to the registry. */
    DOWNLOAD,
    /** Its place is a path from the lock's folder, as for the next. */
    TARBALL,
    FOLDER,
    GIT,
    PATCHED;

    /** What a lock's account of a place means. */
    public static Source of(String place) {
      if (place.isEmpty()
          || (place.matches("https?://.*")
              && !place.matches(".*(//codeload\\.|\\.git(#|$)|#commit=).*"))) {
        return DOWNLOAD;
      }
      if (place.matches("(file|link|portal|workspace):.*")) {
        return VersionSpec.isTarball(place) ? TARBALL : FOLDER;
      }
      return GIT;
    }
  }

  /**
   * One locked library.
   *
   * @param integrity its tarball's hash, or empty
   * @param dependencies the id that each name in its code means; empty for a peer that is left to
   *     whoever needs the library
   * @param isNative whether it is for some platforms only, and so never for a browser
   * @param platforms which those are
   * @param license as the lock has it, or empty
   */
  public record Entry(
      String name,
      String version,
      Source source,
      String place,
      String integrity,
      Map<String, String> dependencies,
      boolean isNative,
      Platforms platforms,
      String license) {
    /**
     * Takes a place as a lock writes it: a URL, or a protocol and a path from the lock's folder.
     */
    public static Entry of(
        String name,
        String version,
        String place,
        String integrity,
        Map<String, String> dependencies,
        boolean isNative) {
      Source source = Source.of(place);
      String where =
          source == Source.TARBALL || source == Source.FOLDER
              ? place.substring(place.indexOf(':') + 1)
              : place;
      return new Entry(
          name, version, source, where, integrity, dependencies, isNative, Platforms.ALL, "");
    }

    Entry with(Platforms only, String licensed) {
      return new Entry(
          name, version, source, place, integrity, dependencies, isNative, only, licensed);
    }

    public String id() {
      return name + "@" + version;
    }

    /** What a patch is applied to. */
    public Entry unpatched() {
      return source != Source.PATCHED
          ? this
          : new Entry(
              name,
              version,
              Source.DOWNLOAD,
              place,
              integrity,
              dependencies,
              isNative,
              platforms,
              license);
    }

    Entry patched() {
      return new Entry(
          name,
          version,
          Source.PATCHED,
          place,
          integrity,
          dependencies,
          isNative,
          platforms,
          license);
    }
  }

  public @Nullable Entry entry(@Nullable String id) {
    return id == null ? null : entries.get(id);
  }

  /** The id of each library that a {@code package.json} lists, by name. */
  public Map<String, String> listedIn(PackageJson manifest) {
    Map<String, String> ids = new TreeMap<>(direct);
    ids.keySet().retainAll(manifest.specs().keySet());
    return ids;
  }

  /** The error for a name that no entry has. */
  public static PackagerException lacks(String name, Collection<String> known, String file) {
    String bare = VersionSpec.parse(name).name();
    List<String> alike =
        known.stream()
            .filter(each -> each.toLowerCase(Locale.ROOT).contains(bare.toLowerCase(Locale.ROOT)))
            .distinct()
            .sorted()
            .toList();
    return new PackagerException(
        Diagnostic.error(
                "it has no library named " + SafeText.quote(SafeText.redact(name)),
                alike.isEmpty()
                    ? "Run mvn packager:tree to see the names, or add it with mvn packager:add."
                    : "Give the name alone, such as " + Units.some(alike, 4) + ".")
            .in(file));
  }

  /** For a lock that does not say what is hoisted: the project's own choice, else the newest. */
  static Map<String, String> hoist(Map<String, Entry> entries, Map<String, String> direct) {
    Map<String, String> hoisted = new TreeMap<>();
    for (Entry entry : entries.values()) {
      entry
          .dependencies()
          .forEach(
              (name, id) -> {
                if (!id.isEmpty()) {
                  hoisted.merge(name, id, (one, other) -> newer(entries, one, other));
                }
              });
    }
    hoisted.putAll(direct);
    return hoisted;
  }

  private static String newer(Map<String, Entry> entries, String one, String other) {
    Entry first = entries.get(one);
    Entry second = entries.get(other);
    return first == null
            || (second != null
                && !one.equals(other)
                && VersionSpec.compare(second.version(), first.version()) > 0)
        ? other
        : one;
  }
}
