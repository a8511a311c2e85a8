package dev.packager.npm.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.packager.model.PackagerException;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.lock.VersionPicker;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.codehaus.plexus.util.SelectorUtils;

/**
 * Keeps versions that are too new from being chosen, by npm's {@code min-release-age} or {@code
 * before}.
 */
public final class ReleaseAge {
  private static final String AGE = "min-release-age";
  private static final String BEFORE = "before";
  private static final String EXCLUDE = "min-release-age-exclude";

  private final NpmConfig config;
  private final Instant now = Instant.now();

  /** The setting that counts: that of the nearest source, where a date wins over an age. */
  private final String key;

  ReleaseAge(NpmConfig config) {
    this.config = config;
    SettingsSource nearest = config.source(AGE, BEFORE);
    key = nearest != null && nearest.values().containsKey(BEFORE) ? BEFORE : AGE;
  }

  /** Puts another tool's age under npm's key. */
  static void put(double minutes, Map<String, String> values) {
    values.put(AGE, minutes == 0 ? "0" : String.valueOf(minutes / 1440));
  }

  /** Puts another tool's list of exceptions under npm's key. */
  static void putExempt(JsonNode list, Map<String, String> values) {
    values.put(EXCLUDE, String.join(",", list.valueStream().map(JsonNode::asText).toList()));
  }

  public boolean isSet() {
    return !config.expand(config.written(key)).matches("|0|null|false");
  }

  /** Whether it is given as a date, which every version of npm knows. */
  public boolean isDate() {
    return key.equals(BEFORE);
  }

  /** The setting and its file. */
  public String shown() {
    return config.shown(key);
  }

  /** The names and globs of the libraries that may be new. */
  public List<String> exempt() {
    return Stream.of(config.expand(config.written(EXCLUDE)).split(","))
        .map(String::strip)
        .filter(glob -> !glob.isEmpty())
        .toList();
  }

  boolean appliesTo(String library) {
    return isSet()
        && exempt().stream().noneMatch(glob -> SelectorUtils.matchPath(glob, library, "/", true));
  }

  public long minutes() {
    return Math.max(0, Duration.between(cutoff(), now).toMinutes());
  }

  public Instant cutoff() {
    String value = config.get(key);
    try {
      return key.equals(AGE)
          ? now.minusSeconds(Math.round(new BigDecimal(value).doubleValue() * 86_400))
          : instant(value);
    } catch (NumberFormatException | ArithmeticException | DateTimeException e) {
      throw key.equals(AGE)
          ? config.problem(key, "is not a number of days", "Write it as min-release-age=7.")
          : config.problem(
              key,
              "is not a date",
              "Write it as before=2025-01-31 or before=2025-01-31T12:00:00Z.");
    }
  }

  /** As in JavaScript, a day alone starts in UTC, and a time with no zone is local. */
  private static Instant instant(String text) {
    return text.contains("T")
        ? DateTimeFormatter.ISO_DATE_TIME
            .withZone(ZoneId.systemDefault())
            .parse(text, Instant::from)
        : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
  }

  /**
   * A library's metadata without the versions that are too new. A tag on one moves back to an older
   * version.
   */
  JsonNode filter(JsonNode metadata) {
    Instant cutoff = cutoff();
    ObjectNode kept = JsonYamlParser.mapper().createObjectNode();
    metadata.forEachEntry(kept::set);
    ObjectNode versions = kept.putObject("versions");
    metadata
        .path("versions")
        .forEachEntry(
            (version, manifest) -> {
              if (!isAfter(metadata.path("time").path(version).asText(), cutoff)) {
                versions.set(version, manifest);
              }
            });
    ObjectNode tags = kept.putObject("dist-tags");
    JsonYamlParser.texts(metadata, "dist-tags")
        .forEach(
            (tag, version) ->
                newestUpTo(version, versions).ifPresent(older -> tags.put(tag, older)));
    return kept;
  }

  /** As for npm, a version that the registry gives no date for is old enough. */
  private static boolean isAfter(String published, Instant cutoff) {
    try {
      return !published.isEmpty() && instant(published).isAfter(cutoff);
    } catch (DateTimeException e) {
      return true;
    }
  }

  private static Optional<String> newestUpTo(String version, JsonNode versions) {
    return versions.has(version)
        ? Optional.of(version)
        : versions
            .propertyStream()
            .map(Map.Entry::getKey)
            .filter(new VersionSpec("", "<=" + version)::includes)
            .max(VersionPicker.preference(versions));
  }

  /** The error for a request that only versions which are too new would meet. */
  PackagerException refusal(String request, String library) {
    return config.problem(
        key,
        "allows only versions from before "
            + cutoff().truncatedTo(ChronoUnit.MINUTES)
            + ", and "
            + request
            + ", which has none",
        "Ask for an older version, or wait. If you trust the library, add "
            + EXCLUDE
            + "[]="
            + library
            + " to .npmrc.");
  }
}
