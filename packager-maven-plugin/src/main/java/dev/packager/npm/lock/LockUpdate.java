package dev.packager.npm.lock;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageJson;
import dev.packager.npm.Workspaces;
import dev.packager.npm.registry.JsonYamlParser;
import dev.packager.npm.registry.Registry;
import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Brings a {@code package-lock.json} in line with the project's {@code package.json} files. */
public final class LockUpdate {
  private static final List<String> PROJECT_FIELDS =
      List.of(
          "name",
          "version",
          "license",
          "workspaces",
          "bin",
          "engines",
          "peerDependenciesMeta",
          "dependencies",
          "devDependencies",
          "optionalDependencies",
          "peerDependencies");

  /** Each flag marks what is reached only through these kinds of need. */
  private static final Map<String, Set<Edge.Kind>> FLAGS =
      Map.of(
          "dev", Set.of(Edge.Kind.DEVELOPMENT),
          "optional", Set.of(Edge.Kind.OPTIONAL, Edge.Kind.OPTIONAL_PEER),
          "devOptional", Set.of(Edge.Kind.DEVELOPMENT, Edge.Kind.OPTIONAL, Edge.Kind.OPTIONAL_PEER),
          "peer", Set.of(Edge.Kind.PEER, Edge.Kind.OPTIONAL_PEER));

  private final NpmProject project;
  private final ObjectNode document;
  private final String oldText;
  private final LockTree tree;
  private final Set<JsonNode> original = Collections.newSetFromMap(new IdentityHashMap<>());
  private final DependencyEdges needs;
  private final VersionPicker versions;
  private final SortedMap<String, PackageJson> members;
  private @Nullable Predicate<String> renewed;

  public LockUpdate(NpmProject project, Registry registry) {
    this.project = project;
    LockReader reader = project.hasLock() ? new LockReader(project) : null;
    document =
        reader == null ? JsonYamlParser.mapper().createObjectNode() : NpmLock.document(reader);
    oldText = reader == null ? project.rootManifest().text() : reader.text;
    tree = new LockTree(document);
    tree.locations().forEach(location -> original.add(tree.node(location)));
    needs =
        new DependencyEdges(
            tree, project.rootManifest(), registry.config().isOn("legacy-peer-deps"));
    members = Workspaces.members(project.root(), project.base());
    // A new lock names no registry, so that it serves behind any mirror.
    boolean hasUrls =
        tree.locations().stream()
            .anyMatch(
                location ->
                    Registry.isTarballOf(
                        tree.name(location), tree.node(location).path("resolved").asText()));
    versions =
        new VersionPicker(
            registry, hasUrls && !registry.config().isOn("omit-lockfile-registry-resolved"));
  }

  public VersionPicker versions() {
    return versions;
  }

  /** Has the next update choose the libraries of these names anew. */
  public void renew(Predicate<String> names) {
    renewed = names;
  }

  /**
   * The new text of the lock.
   *
   * @param manifest the project's {@code package.json} as it is about to be
   * @param exact the spec of the one version to lock, for each name that the user has just added
   */
  public String update(Map<String, Object> manifest, Map<String, String> exact) {
    boolean isOld = document.path("lockfileVersion").asInt() == 1;
    if (isOld) {
      completeEntries();
    }
    versions.prefer(tree);
    IdentityHashMap<JsonNode, Set<String>> before = isOld ? new IdentityHashMap<>() : flags();
    Set<Edge> tolerated = new HashSet<>();
    for (String location : isOld ? Set.<String>of() : tree.locations()) {
      needs.of(location).values().stream()
          .filter(edge -> edge.isPeer() || edge.isOptional())
          .filter(edge -> !needs.isMet(edge))
          .forEach(tolerated::add);
    }
    Map<String, Map<String, Object>> projects =
        new TreeMap<>(Map.of("", project.rootManifest().json()));
    members.forEach((folder, member) -> projects.put(folder, member.json()));
    projects.put(project.location(), manifest);
    projects.forEach(this::putProject);
    members.forEach(
        (folder, member) ->
            link(
                "",
                member.field("name").isEmpty() ? PackagePaths.name(folder) : member.field("name"),
                folder));
    projects.keySet().forEach(this::linkFolders);
    pin(exact);
    Set<String> placed = Set.of();
    if (renewed != null) {
      placed = placed();
      versions.renew(renewed);
      forget(renewed);
    }
    new DependencyPlacer(tree, needs, versions, tolerated).run();
    putProject(project.location(), manifest);
    settle(before, isOld);
    if (renewed != null
        && project.hasLock()
        && placed.equals(placed())
        && new LockReader(project).read().disagreements().isEmpty()) {
      // npm's versions differ in where they put a library, and that is no reason for a change.
      return oldText;
    }
    return LockText.of(document, tree, project, oldText);
  }

  /** Each library, and which version each of its dependents gets, but not where it is. */
  private Set<String> placed() {
    Set<String> facts = new HashSet<>();
    for (String location : tree.locations()) {
      facts.add(id(location));
      for (Edge edge : needs.of(location).values()) {
        String found = tree.resolve(location, edge.name());
        if (found != null && !(edge.isPeer() && edge.isOptional())) {
          facts.add(id(location) + " " + edge.name() + " " + id(found));
        }
      }
    }
    return facts;
  }

  private String id(String location) {
    return LockTree.isInstalled(location)
        ? tree.name(location) + "@" + tree.node(location).path("version").asText()
        : location;
  }

  /**
   * Takes these libraries out, but for what comes from a folder, a URL, git or another's tarball.
   */
  private void forget(Predicate<String> names) {
    Set<String> fixed = new HashSet<>();
    for (String location : tree.locations()) {
      needs.of(location).values().stream()
          .filter(edge -> !edge.wanted().isFromRegistry())
          .forEach(edge -> fixed.add(tree.resolve(location, edge.name())));
    }
    for (String location : List.copyOf(tree.locations())) {
      if (LockTree.isInstalled(location)
          && tree.node(location).has("version")
          && !tree.isBundled(location)
          && !fixed.contains(location)
          && (names.test(tree.name(location)) || names.test(LockTree.folderName(location)))) {
        tree.remove(location);
      }
    }
  }

  /** Version 1 lacks peers and platforms, which npm then also asks the registry for. */
  private void completeEntries() {
    List<String> downloaded =
        tree.locations().stream()
            .filter(
                location -> LockTree.isInstalled(location) && tree.node(location).has("version"))
            .toList();
    versions.prefetch(downloaded.stream().map(tree::name).toList());
    for (String location : downloaded) {
      ObjectNode old = (ObjectNode) tree.node(location);
      try {
        ObjectNode published = versions.entry(tree.name(location), old.path("version").asText());
        if (published.has("version")) {
          old.remove("dependencies");
          published.forEachEntry(old::putIfAbsent);
        }
      } catch (Registry.NotFound e) {
        // It stays as the old lock has it.
      }
    }
  }

  private void putProject(String location, Map<String, Object> manifest) {
    JsonNode fields = JsonYamlParser.mapper().valueToTree(manifest);
    ObjectNode entry =
        tree.node(location) instanceof ObjectNode old
            ? old
            : JsonYamlParser.mapper().createObjectNode();
    boolean isNew = entry.isEmpty();
    for (String field : PROJECT_FIELDS) {
      JsonNode value = fields.path(field);
      // npm rewrites the other fields in ways of its own, so they stay as it left them.
      if (isNew || field.matches("(?i).*dependencies.*|workspaces|version")) {
        entry.remove(field);
        if (value.isContainerNode() ? !value.isEmpty() : value.isTextual()) {
          entry.set(field, value);
        }
      }
    }
    tree.put(location, entry);
  }

  private void link(String holder, String name, String folder) {
    String location = LockTree.child(holder, name);
    if (!tree.target(location).equals(folder)) {
      tree.remove(location);
      tree.put(
          location,
          JsonYamlParser.mapper().createObjectNode().put("resolved", folder).put("link", true));
    }
  }

  private void linkFolders(String location) {
    for (Edge edge : needs.of(location).values()) {
      String path = edge.wanted().folder();
      String folder = path == null ? null : FileNames.follow(location, path);
      String found = tree.resolve(location, edge.name());
      if (folder != null && (found == null || !tree.target(found).equals(folder))) {
        if (!Files.exists(project.root().resolve(folder).resolve(PackageJson.NAME))) {
          throw new PackagerException(
              edge.name() + " is to come from " + path + ", which has no package.json",
              "Correct the path in package.json.");
        }
        putProject(folder, PackageJson.in(project.root().resolve(folder), project.base()).json());
        link(location, edge.name(), folder);
        linkFolders(folder);
      }
    }
  }

  private void pin(Map<String, String> exact) {
    for (String list : PackageJson.LISTS) {
      if (tree.node(project.location()).path(list) instanceof ObjectNode specs) {
        exact.forEach(
            (name, spec) -> {
              if (specs.has(name)) {
                specs.put(name, spec);
              }
            });
      }
    }
  }

  /** The flags of each entry that is reached. */
  private IdentityHashMap<JsonNode, Set<String>> flags() {
    IdentityHashMap<JsonNode, Set<String>> flags = new IdentityHashMap<>();
    Map<String, Set<String>> reachedWithout = new HashMap<>();
    FLAGS.forEach(
        (flag, kinds) -> reachedWithout.put(flag, needs.reached(members.keySet(), kinds)));
    for (String location : needs.reached(members.keySet(), Set.of())) {
      Set<String> own = new HashSet<>();
      reachedWithout.forEach(
          (flag, reached) -> {
            if (!reached.contains(location)) {
              own.add(flag);
            }
          });
      if (own.contains("dev") || own.contains("optional")) {
        own.remove("devOptional");
      }
      flags.put(tree.node(location), own);
    }
    return flags;
  }

  /**
   * Drops what is no longer needed, and changes the flags that this update has changed. Versions of
   * npm differ on some flags, so the others stay as they are.
   */
  private void settle(IdentityHashMap<JsonNode, Set<String>> before, boolean isOld) {
    IdentityHashMap<JsonNode, Set<String>> after = flags();
    for (String location : List.copyOf(tree.locations())) {
      if (!(tree.node(location) instanceof ObjectNode node)) {
        continue;
      }
      Set<String> now = after.get(node);
      Set<String> then = before.get(node);
      if (now == null) {
        if (then != null || isOld || !original.contains(node)) {
          tree.remove(location);
        }
      } else if (!now.equals(then) && !node.has("link")) {
        node.remove(FLAGS.keySet()).remove("extraneous");
        now.forEach(flag -> node.put(flag, true));
      }
    }
  }
}
