package dev.packager.npm.lock;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.packager.model.Json;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageJson;
import dev.packager.npm.registry.JsonYamlParser;
import dev.packager.store.FileNames;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes JSON as npm does, so that the next {@code npm install} finds nothing to change. */
public final class LockText {
  private static final List<String> FIRST =
      List.of(
          "name",
          "version",
          "lockfileVersion",
          "resolved",
          "integrity",
          "requires",
          "packages",
          "dependencies");

  /** The order of ASCII's signs in the Unicode collation for English, which npm sorts by. */
  private static final String SIGNS = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";

  public static final Comparator<String> ALPHABETICAL =
      Comparator.comparing(LockText::sortKey).thenComparing(Comparator.reverseOrder());

  private LockText() {}

  private static String sortKey(String text) {
    StringBuilder key = new StringBuilder();
    text.toLowerCase(Locale.ROOT)
        .chars()
        .forEach(c -> key.append((char) (SIGNS.indexOf(c) >= 0 ? SIGNS.indexOf(c) : c)));
    return key.toString();
  }

  /** The lock with the tree as its {@code packages}. Version 2 stays, for those who have npm 6. */
  static String of(ObjectNode document, LockTree tree, NpmProject project, String oldText) {
    JsonNode root = tree.node("");
    document.put(
        "name",
        root.path("name").asText(document.path("name").asText(FileNames.name(project.root()))));
    if (root.has("version")) {
      document.set("version", root.get("version"));
    }
    boolean withLegacy = document.path("lockfileVersion").asInt() == 2;
    document.put("lockfileVersion", withLegacy ? 2 : 3).put("requires", true);
    ObjectNode packages = document.putObject("packages");
    tree.locations().forEach(location -> packages.set(location, tree.node(location)));
    JsonNode oldLegacy = document.path("dependencies");
    document.remove("dependencies");
    if (withLegacy) {
      addLegacy(tree, "", oldLegacy, document);
    }
    return like(oldText, sorted(document));
  }

  /** The nested lists of version 1, in which an entry that is the same stays as it was written. */
  private static void addLegacy(LockTree tree, String holder, JsonNode old, ObjectNode into) {
    for (String location : tree.locations()) {
      if (!LockTree.isInstalled(location) || !holder.equals(tree.parent(location))) {
        continue;
      }
      String name = LockTree.folderName(location);
      String target = tree.target(location);
      JsonNode node = tree.node(target);
      String version = node.path("version").asText();
      version =
          !target.equals(location)
              ? "file:" + target
              : tree.name(target).equals(name)
                  ? version
                  : "npm:" + tree.name(target) + "@" + version;
      boolean isSame =
          old.path(name).path("version").asText().equals(version)
              || old.path(name).path("version").equals(node.path("resolved"));
      ObjectNode entry =
          isSame
              ? old.path(name).deepCopy()
              : JsonYamlParser.mapper().createObjectNode().put("version", version);
      entry.remove("dependencies");
      if (!isSame || !target.equals(location)) {
        entry.remove("requires");
        Map<String, String> requires =
            target.equals(location)
                ? JsonYamlParser.texts(node, "dependencies", "optionalDependencies")
                : JsonYamlParser.texts(node, PackageJson.LISTS.toArray(String[]::new));
        if (!requires.isEmpty() || node.has("peerDependencies")) {
          entry.set("requires", JsonYamlParser.mapper().valueToTree(requires));
        }
      }
      for (String field :
          isSame
              ? List.of("dev", "optional", "devOptional", "peer")
              : List.of("resolved", "integrity", "dev", "optional", "devOptional", "peer")) {
        entry.remove(field);
        if (node.has(field)) {
          entry.set(field, node.get(field));
        }
      }
      addLegacy(tree, target, old.path(name).path("dependencies"), entry);
      into.withObjectProperty("dependencies").set(name, entry);
    }
  }

  /** Objects come after other values, and among each a few keys come first. */
  private static @Nullable Object sorted(JsonNode node) {
    if (node.isArray()) {
      return node.valueStream().map(LockText::sorted).toList();
    }
    if (!node.isObject()) {
      return node.isNumber()
          ? node.numberValue()
          : node.isBoolean() ? node.booleanValue() : node.textValue();
    }
    Map<String, Object> map = new LinkedHashMap<>();
    node.propertyStream()
        .map(Map.Entry::getKey)
        .sorted(
            Comparator.comparing((String key) -> node.get(key).isObject())
                .thenComparingInt(key -> FIRST.contains(key) ? FIRST.indexOf(key) : FIRST.size())
                .thenComparing(ALPHABETICAL))
        .forEachOrdered(key -> map.put(key, sorted(node.get(key))));
    return map;
  }

  /** The value with the indentation of an older text. */
  public static String like(String oldText, @Nullable Object value) {
    Matcher first = Pattern.compile("\\{\n([ \t]+)\"").matcher(oldText);
    String indent = first.lookingAt() ? first.group(1) : "  ";
    return Pattern.compile("(?m)^ +")
        .matcher(Json.pretty(value))
        .replaceAll(spaces -> indent.repeat(spaces.group().length() / 2));
  }
}
