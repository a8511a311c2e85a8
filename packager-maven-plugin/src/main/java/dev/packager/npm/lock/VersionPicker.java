package dev.packager.npm.lock;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.Units;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.registry.Integrity;
import dev.packager.npm.registry.JsonYamlParser;
import dev.packager.npm.registry.Registry;
import dev.packager.tool.http.Downloads;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses versions as npm does, and makes lock entries of them. */
public final class VersionPicker {
  private static final List<String> FIELDS =
      List.of(
          "version",
          "bundleDependencies",
          "cpu",
          "os",
          "libc",
          "deprecated",
          "hasInstallScript",
          "license",
          "bin",
          "dependencies",
          "optionalDependencies",
          "peerDependencies",
          "peerDependenciesMeta",
          "engines",
          "funding");

  private final Registry registry;
  private final boolean withUrls;

  /** The entries that the lock had, by name and then version. */
  private final Map<String, Map<String, ObjectNode>> known = new HashMap<>();

  private final Map<String, Downloads<String, JsonNode>> answers = new HashMap<>();

  private Predicate<String> renewed = name -> false;

  /** A version of a library, and its entry for the lock. */
  public record Choice(String name, String version, ObjectNode entry) {}

  public VersionPicker(Registry registry, boolean withUrls) {
    this.registry = registry;
    this.withUrls = withUrls;
  }

  /** Makes the lock's versions the first choice, so that one that has to move stays the same. */
  void prefer(LockTree tree) {
    for (String location : tree.locations()) {
      JsonNode node = tree.node(location);
      if (node.has("integrity")
          && Lock.Source.of(node.path("resolved").asText()) == Lock.Source.DOWNLOAD) {
        ObjectNode entry = node.deepCopy();
        entry.remove(List.of("name", "dev", "optional", "devOptional", "peer", "extraneous"));
        known
            .computeIfAbsent(tree.name(location), name -> new HashMap<>())
            .put(node.path("version").asText(), entry);
      }
    }
  }

  /** Makes the registry's choice count for these names, whatever the lock had. */
  void renew(Predicate<String> names) {
    renewed = names;
  }

  /** Asks for the metadata of many libraries at once. A failure shows when one is needed. */
  public void prefetch(Collection<String> names) {
    List<String> fresh =
        names.stream()
            .filter(name -> VersionSpec.isName(name) && !answers.containsKey(name))
            .distinct()
            .toList();
    if (fresh.size() > 1) {
      registry.http().log().info("Looking up " + Units.some(fresh, 4));
    }
    if (fresh.isEmpty()) {
      return;
    }
    Downloads<String, JsonNode> results =
        Downloads.run(fresh, registry.http().log(), (name, progress) -> registry.metadata(name));
    fresh.forEach(name -> answers.put(name, results));
  }

  private JsonNode metadata(String name) {
    if (!VersionSpec.isName(name)) {
      throw new PackagerException(
          SafeText.quote(name) + " is not the name of an npm library",
          "Write a name such as d3 or @mui/material.");
    }
    prefetch(List.of(name));
    try {
      return requireNonNull(answers.get(name)).get(name);
    } catch (PackagerException e) {
      Diagnostic cause = e.diagnostics().get(0);
      throw new PackagerException(
          "cannot look up " + name + ": " + cause.message(), cause.remedy());
    }
  }

  /** The best version that is wanted and that the test accepts, or null. */
  public @Nullable Choice choose(VersionSpec wanted, Predicate<String> also, boolean mayReuse) {
    Predicate<String> fits = version -> wanted.includes(version) && also.test(version);
    Choice reused =
        mayReuse && !wanted.isTag() && !renewed.test(wanted.name())
            ? locked(wanted.name(), fits)
            : null;
    if (reused != null) {
      return reused;
    }
    JsonNode versions = metadata(wanted.name()).path("versions");
    String tagged =
        metadata(wanted.name())
            .path("dist-tags")
            .path(wanted.isTag() ? wanted.range() : "latest")
            .asText();
    String version =
        versions.has(tagged) && wanted.allows(tagged) && also.test(tagged) ? tagged : null;
    if (!wanted.isTag() && (version == null || isDeprecated(versions, version))) {
      version =
          versions
              .propertyStream()
              .map(Map.Entry::getKey)
              .filter(fits)
              .max(preference(versions))
              .orElse(version);
    }
    if (version == null) {
      return null;
    }
    // The lock's entry has what short metadata lacks, such as the licence.
    Choice same = renewed.test(wanted.name()) ? locked(wanted.name(), version::equals) : null;
    return same != null ? same : new Choice(wanted.name(), version, entry(wanted.name(), version));
  }

  /** The newest version that the lock had and the test accepts, or null. */
  @Nullable Choice locked(String name, Predicate<String> fits) {
    Map<String, ObjectNode> had = known.getOrDefault(name, Map.of());
    return had.keySet().stream()
        .filter(fits)
        .max(VersionSpec::compare)
        .map(version -> new Choice(name, version, requireNonNull(had.get(version)).deepCopy()))
        .orElse(null);
  }

  /** Why a version's author advises against it; empty if not. */
  public String deprecation(String name, String version) {
    JsonNode versions = metadata(name).path("versions");
    return isDeprecated(versions, version)
        ? versions.path(version).path("deprecated").asText()
        : "";
  }

  /** The version with the tag {@code latest}; empty if there is none. */
  public String latest(String name) {
    return metadata(name).path("dist-tags").path("latest").asText();
  }

  /**
   * Orders the {@code versions} of a library's metadata, the best last: the newest that is not
   * deprecated.
   */
  public static Comparator<String> preference(JsonNode versions) {
    return Comparator.comparing((String each) -> !isDeprecated(versions, each))
        .thenComparing(VersionSpec::compare);
  }

  private static boolean isDeprecated(JsonNode versions, String version) {
    return !versions.path(version).path("deprecated").asText().matches("|false");
  }

  /** The error for a range that {@link #choose} found nothing in. */
  public PackagerException noVersion(VersionSpec wanted, String asker) {
    String latest = metadata(wanted.name()).path("dist-tags").path("latest").asText("unknown");
    String request = asker + " asks for " + wanted.name() + " " + SafeText.quote(wanted.range());
    JsonNode all = registry.allMetadata(wanted.name());
    boolean exists =
        wanted.isTag()
            ? all.path("dist-tags").has(wanted.range())
            : all.path("versions").propertyStream().map(Map.Entry::getKey).anyMatch(wanted::allows);
    if (exists && all.path("versions").size() > metadata(wanted.name()).path("versions").size()) {
      return registry.tooNew(request, wanted.name());
    }
    return new PackagerException(
        request + ", but the registry has no such version",
        "The latest is "
            + SafeText.printable(latest)
            + ". Correct the range, or check the registry.");
  }

  /** What npm records of a version; nothing if the registry lacks it. */
  ObjectNode entry(String name, String version) {
    JsonNode manifest =
        (metadata(name).path("versions").has(version) ? metadata(name) : registry.allMetadata(name))
            .path("versions")
            .path(version);
    ObjectNode entry = JsonYamlParser.mapper().createObjectNode();
    for (String field : FIELDS) {
      JsonNode value =
          manifest.path(
              field.equals("bundleDependencies") && !manifest.has(field)
                  ? "bundledDependencies"
                  : field);
      if (value.isContainerNode() ? !value.isEmpty() : !value.asText("").matches("|false")) {
        entry.set(field, value.deepCopy());
      }
    }
    if (entry.path("funding").isTextual()) {
      entry.set("funding", entry.objectNode().set("url", entry.get("funding")));
    }
    if (entry.path("dependencies") instanceof ObjectNode dependencies
        && dependencies
            .remove(JsonYamlParser.texts(entry, "optionalDependencies").keySet())
            .isEmpty()) {
      entry.remove("dependencies");
    }
    if (Stream.of("preinstall", "install", "postinstall").anyMatch(manifest.path("scripts")::has)) {
      entry.put("hasInstallScript", true);
    }
    if (withUrls && manifest.path("dist").has("tarball")) {
      entry.put(
          "resolved",
          manifest
              .path("dist")
              .path("tarball")
              .asText()
              .replaceFirst("//[^/]*@", "//")
              .replaceFirst("\\?.*", ""));
    }
    if (!Integrity.published(manifest).isEmpty()) {
      entry.put("integrity", Integrity.published(manifest));
    }
    return entry;
  }
}
