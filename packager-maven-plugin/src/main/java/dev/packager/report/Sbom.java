package dev.packager.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Dependency;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.npm.LibraryFacts;
import dev.packager.npm.LibraryGraph;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.disk.WebJar;
import dev.packager.npm.lock.Lock;
import dev.packager.npm.registry.Integrity;
import dev.packager.store.Sha256;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A bill of materials in CycloneDX 1.6. It has no time and no random number, so equal inputs give
 * equal bytes.
 */
public final class Sbom {
  private static final Pattern ON_PAGES = Pattern.compile("([\\w-]+)/([\\w.-]+):(.+)");

  private final SortedMap<String, Map<String, Object>> components = new TreeMap<>();
  private final SortedMap<String, SortedSet<String>> edges = new TreeMap<>();
  private final Subject subject;
  private final String root;

  /**
   * The Maven project that it describes.
   *
   * @param type the extension of its artifact
   */
  public record Subject(String group, String artifact, String version, String type) {}

  public Sbom(Subject subject) {
    this.subject = subject;
    root =
        maven(subject.group() + ":" + subject.artifact() + ":" + subject.version(), subject.type());
    edges.put(root, new TreeSet<>());
  }

  /** Takes the keys of the libraries that the page has. */
  public Sbom addLibraries(
      LibraryGraph graph, Map<String, LibraryFacts> facts, Set<String> required) {
    Map<String, String> urls = new HashMap<>();
    graph
        .nodes()
        .forEach(
            (key, node) -> {
              LibraryFacts known = facts.getOrDefault(key, new LibraryFacts("", ""));
              WebJar jar = node.jar();
              Lock.Entry entry = node.locked();
              String npm = npm(node.name(), node.version());
              String url =
                  jar != null
                      ? maven(jar.artifact().coordinates(), "jar")
                      : entry != null && entry.source() == Lock.Source.FOLDER
                          ? generic(node.name(), node.version())
                          : npm;
              Map<String, Object> component =
                  library(node.name(), node.version(), url, known, required.contains(key));
              if (jar != null) {
                String[] coordinates = jar.artifact().coordinates().split(":");
                component.putAll(
                    Json.object(
                        "group",
                        coordinates[0],
                        "name",
                        coordinates[1],
                        "version",
                        coordinates[2]));
                // Advisories name the library, and not the jar.
                component.put(
                    "pedigree",
                    Map.of(
                        "ancestors",
                        List.of(
                            Json.object(
                                "type",
                                "library",
                                "name",
                                node.name(),
                                "version",
                                node.version(),
                                "purl",
                                npm))));
              }
              add(url, component);
              urls.put(key, url);
            });
    graph
        .nodes()
        .forEach(
            (key, node) ->
                node.needs()
                    .forEach(
                        need ->
                            link(requireNonNull(urls.get(key)), requireNonNull(urls.get(need)))));
    graph.roots().keySet().forEach(key -> link(root, requireNonNull(urls.get(key))));
    return this;
  }

  /** Adds the packages, those nested in them, and the npm libraries that each has built in. */
  public Sbom addPackages(List<Dependency> dependencies) {
    for (Dependency dependency : dependencies) {
      BrowserPackage content = dependency.content().get();
      Matcher pages = ON_PAGES.matcher(dependency.spec());
      String url =
          pages.matches()
              ? github(pages.group(1) + "/" + pages.group(2), pages.group(3))
              : dependency.spec().matches("(?!file:)[\\w.-]+:[\\w.-]+:[^:/]+")
                  ? maven(dependency.spec(), "json")
                  : urlOf(dependency.name(), content);
      addPackage(
          root, dependency.name(), content, url, dependency.sha256(), !dependency.testOnly());
    }
    return this;
  }

  private void addPackage(
      String parent,
      String name,
      BrowserPackage content,
      String url,
      String sha256,
      boolean isRequired) {
    // One branch may have been nested as it was at two times.
    String reference = url + "#" + sha256.substring(0, 12);
    Map<String, Object> component = component(name, content.version(), url, isRequired);
    component.putAll(
        Json.object(
            "bom-ref",
            reference,
            "hashes",
            List.of(Json.object("alg", "SHA-256", "content", sha256))));
    add(reference, component);
    link(parent, reference);
    Map<String, Object> locked =
        Json.asMap(Json.asMap(content.packager().get("locked")).get("libraries"));
    Json.asMap(content.packager().get("licenses"))
        .forEach(
            (id, licence) -> {
              VersionSpec library = VersionSpec.parse(id);
              String npm = npm(library.name(), library.range());
              LibraryFacts facts =
                  new LibraryFacts(
                      Json.asString(Json.asMap(locked.get(id)).get("integrity"), ""),
                      Json.asString(Json.asMap(licence).get("license"), ""));
              add(npm, library(library.name(), library.range(), npm, facts, isRequired));
              link(reference, npm);
            });
    content
        .dependencies()
        .forEach(
            (inner, nested) ->
                addPackage(
                    reference,
                    inner,
                    nested,
                    urlOf(inner, nested),
                    Sha256.of(Json.text(nested.json())),
                    isRequired));
  }

  private void add(String reference, Map<String, Object> component) {
    Map<String, Object> earlier = components.putIfAbsent(reference, component);
    if (earlier != null && "required".equals(component.get("scope"))) {
      earlier.put("scope", "required");
    }
    edges.putIfAbsent(reference, new TreeSet<>());
  }

  private void link(String from, String to) {
    requireNonNull(edges.get(from)).add(to);
  }

  private static Map<String, Object> component(
      String name, String version, String url, boolean isRequired) {
    return Json.object(
        "type",
        "library",
        "bom-ref",
        url,
        "name",
        name,
        "version",
        version.isEmpty() ? null : version,
        "scope",
        isRequired ? "required" : "excluded",
        "purl",
        url);
  }

  private static Map<String, Object> library(
      String name, String version, String url, LibraryFacts facts, boolean isRequired) {
    Map<String, Object> component = component(PackagePaths.name(name), version, url, isRequired);
    component.putAll(
        Json.object(
            "group",
            name.contains("/") ? PackagePaths.folder(name) : null,
            "hashes",
            hashes(facts.integrity()),
            "licenses",
            facts.license().isBlank() ? null : List.of(Licenses.choice(facts.license()))));
    return component;
  }

  private static @Nullable List<Object> hashes(String text) {
    Integrity integrity = Integrity.parse(text);
    if (integrity == null) {
      return null;
    }
    int bits =
        integrity.algorithm().equals("sha1")
            ? 160
            : Integer.parseInt(integrity.algorithm().substring("sha".length()));
    String encoded =
        integrity.hashes().get(0).substring(integrity.algorithm().length() + 1).replace("=", "");
    return !encoded.matches("[A-Za-z0-9+/]{" + (bits + 5) / 6 + "}")
        ? null
        : List.of(
            Json.object(
                "alg",
                integrity.algorithm().replace("sha", "SHA-"),
                "content",
                HexFormat.of().formatHex(Base64.getDecoder().decode(encoded))));
  }

  private static String urlOf(String name, BrowserPackage content) {
    Map<String, Object> repository = Json.asMap(content.json().get("repository"));
    String fullName = Json.asString(repository.get("full_name"), "");
    return fullName.matches("[\\w-]+/[\\w.-]+")
        ? github(fullName, Json.asString(repository.get("branch"), ""))
        : generic(name, content.version());
  }

  private static String npm(String name, String version) {
    return purl("npm", List.of(name.split("/")), version);
  }

  private static String generic(String name, String version) {
    return purl("generic", List.of(name), version);
  }

  private static String github(String repository, String ref) {
    return purl("github", List.of(repository.toLowerCase(Locale.ROOT).split("/")), ref);
  }

  /**
   * As cyclonedx-maven-plugin writes it, so that a tool which merges the two finds one component.
   */
  private static String maven(String coordinates, String type) {
    String[] parts = coordinates.split(":");
    return purl("maven", List.of(parts[0], parts[1]), parts[2]) + "?type=" + type;
  }

  private static String purl(String type, List<String> path, String version) {
    return "pkg:"
        + type
        + "/"
        + path.stream().map(Sbom::encoded).collect(Collectors.joining("/"))
        + (version.isEmpty() ? "" : "@" + encoded(version));
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8)
        .replace("+", "%20")
        .replace("*", "%2A")
        .replace("%7E", "~");
  }

  public int size() {
    return components.size();
  }

  public long required() {
    return components.values().stream()
        .filter(each -> "required".equals(each.get("scope")))
        .count();
  }

  /** Takes the plugin's version. */
  public String json(String tool) {
    Map<String, Object> body =
        Json.object(
            "version",
            1,
            "metadata",
            Json.object(
                "tools",
                    Map.of(
                        "components",
                        List.of(
                            Json.object(
                                "type",
                                "application",
                                "group",
                                "dev.packager",
                                "name",
                                "packager-maven-plugin",
                                "version",
                                tool))),
                "component",
                    Json.object(
                        "type",
                        "application",
                        "bom-ref",
                        root,
                        "group",
                        subject.group(),
                        "name",
                        subject.artifact(),
                        "version",
                        subject.version(),
                        "purl",
                        root)),
            "components",
            List.copyOf(components.values()),
            "dependencies",
            edges.entrySet().stream()
                .map(
                    each ->
                        Json.object(
                            "ref", each.getKey(), "dependsOn", List.copyOf(each.getValue())))
                .toList());
    Map<String, Object> bom =
        Json.object(
            "bomFormat",
            "CycloneDX",
            "specVersion",
            "1.6",
            "serialNumber",
            "urn:uuid:" + UUID.nameUUIDFromBytes(Json.text(body).getBytes(UTF_8)));
    bom.putAll(body);
    return Json.pretty(bom);
  }
}
