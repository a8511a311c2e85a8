package dev.packager.npm.lock;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.model.Json;
import dev.packager.npm.PackageJson;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.Workspaces;
import dev.packager.npm.registry.Integrity;
import dev.packager.npm.registry.JsonYamlParser;
import dev.packager.store.FileNames;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code yarn.lock}: the classic one of Yarn 1, and the YAML of later versions (Berry). */
public final class YarnLock {
  private static final String WORD = "(\"(?:[^\"\\\\]|\\\\.)*\"|[^\\s\"]+)";
  private static final Pattern FIELD = Pattern.compile("(\\s+)" + WORD + "\\s+(\\S.*)");

  /** The classic lock does not say which libraries are for one platform, but their names do. */
  private static final Pattern NATIVE =
      Pattern.compile(
          "fsevents|.*[/-](aix|android|darwin|freebsd|linux|netbsd|openbsd|openharmony|sunos|wasm32|win32)-.*");

  private final LockReader reader;
  private final boolean isBerry;
  private final JsonNode lock;

  /** The id of each descriptor, which is a name and a spec. */
  private final Map<String, String> ids = new HashMap<>();

  private final Map<String, String> workspaces = new HashMap<>();
  private final Map<String, Lock.Entry> entries = new TreeMap<>();
  private final Map<String, String> resolutions;

  YarnLock(LockReader reader) {
    this.reader = reader;
    isBerry = reader.text.contains("\n__metadata:") || reader.text.startsWith("__metadata:");
    lock =
        JsonYamlParser.yaml(
            isBerry ? reader.text : asYaml(reader.text), reader.shown, reader.remedy());
    resolutions = reader.project.rootManifest().list("resolutions");
  }

  /** The classic format is YAML without the colons after its fields' names. Lines are kept. */
  public static String asYaml(String classic) {
    StringBuilder yaml = new StringBuilder();
    for (String line : classic.lines().map(String::stripTrailing).toList()) {
      Matcher field = FIELD.matcher(line);
      if (line.isEmpty() || line.strip().startsWith("#")) {
        yaml.append(line);
      } else if (!line.startsWith(" ") && line.endsWith(":")) {
        // YAML limits the length of a key, and one library may answer very many specs.
        yaml.append("- key: ")
            .append(Json.quote(line.substring(0, line.length() - 1).replace("\"", "")));
      } else if (field.matches()) {
        String value = field.group(3);
        yaml.append(field.group(1))
            .append(field.group(2))
            .append(": ")
            .append(value.startsWith("\"") ? value : Json.quote(value));
      } else {
        yaml.append(line);
      }
      yaml.append('\n');
    }
    return yaml.toString();
  }

  Lock read() {
    Map<String, JsonNode> nodes = new TreeMap<>();
    if (isBerry) {
      lock.forEachEntry(nodes::put);
      nodes.remove("__metadata");
    } else {
      lock.forEach(node -> nodes.put(node.path("key").asText(), node));
    }
    for (String id : nodes.keySet()) {
      for (String descriptor : id.split(", ")) {
        ids.put(withoutOwner(descriptor), id);
      }
    }
    SortedMap<String, PackageJson> members =
        isBerry
            ? new TreeMap<>()
            : Workspaces.members(reader.project.root(), reader.project.base());
    members.forEach((folder, member) -> workspaces.put(member.field("name"), "link:" + folder));
    members.forEach(
        (folder, member) ->
            entries.put(
                "link:" + folder,
                Lock.Entry.of(
                    member.field("name"),
                    member.field("version"),
                    "link:" + folder,
                    "",
                    ids(member.specs(), member.field("name"), folder),
                    false)));
    nodes.forEach((id, node) -> entries.put(id, entry(id, node)));
    PackageJson manifest = reader.manifest;
    Map<String, String> declared =
        ids(manifest.specs(), manifest.field("name"), reader.project.location());
    Map<String, String> direct = ids(reader.project.rootManifest().specs(), "", "");
    direct.putAll(declared);
    Map<String, String> hoisted = Lock.hoist(entries, direct);
    workspaces.forEach(hoisted::putIfAbsent);
    return reader.lock(entries, hoisted, hoisted, (name, spec) -> declared.containsKey(name));
  }

  /** Berry adds to a path the project that it starts from. */
  private static String withoutOwner(String descriptor) {
    return descriptor.replaceFirst("::locator=.*", "");
  }

  private Map<String, String> ids(Map<String, String> specs, String owner, String location) {
    Map<String, String> found = new TreeMap<>();
    specs.forEach(
        (name, spec) -> {
          String id =
              id(
                  name,
                  isBerry ? reader.catalogs().expand(name, resolution(owner, name, spec)) : spec,
                  location);
          if (id != null) {
            found.put(name, id);
          }
        });
    return found;
  }

  /** Berry locks what {@code resolutions} puts in the place of a spec, and not the spec. */
  private String resolution(String owner, String name, String spec) {
    String range = spec.replaceFirst("^npm:", "");
    for (String key :
        List.of(
            owner + "/" + name, name + "@npm:" + range, name + "@" + range, name, "**/" + name)) {
      if (resolutions.containsKey(key)) {
        return resolutions.get(key);
      }
    }
    return spec;
  }

  private @Nullable String id(String name, String spec, String location) {
    String fromRoot =
        spec.matches("(file|link):.*")
            ? spec.substring(0, 5) + FileNames.follow(location, spec.substring(5))
            : spec;
    for (String form : List.of(isBerry ? spec : fromRoot, spec, "npm:" + spec)) {
      if (ids.containsKey(name + "@" + form)) {
        return ids.get(name + "@" + form);
      }
    }
    return workspaces.get(name);
  }

  private Lock.Entry entry(String id, JsonNode node) {
    VersionSpec descriptor =
        VersionSpec.parse(isBerry ? node.path("resolution").asText() : id.split(", ")[0]);
    String name = VersionSpec.of(descriptor.name(), isBerry ? "" : descriptor.range()).name();
    String reference = descriptor.range();
    // Berry's own patches only make Node's tools work with Plug'n'Play.
    boolean isPatched = reference.startsWith("patch:") && !reference.contains("builtin<");
    String resolved =
        node.path("resolved").asText(reference.matches("(file|link):.*") ? reference : "");
    String place =
        isBerry ? berryPlace(reference) : resolved.replaceFirst("(?<!\\.git)#[0-9a-f]{40}$", "");
    String integrity = node.path("integrity").asText();
    if (integrity.isEmpty() && !isBerry && !place.equals(resolved)) {
      integrity = Integrity.ofSha1(resolved.substring(place.length() + 1));
    }
    String location =
        place.matches("(file|link|portal|workspace):.*")
            ? place.substring(place.indexOf(':') + 1)
            : "";
    Map<String, String> dependencies =
        ids(JsonYamlParser.texts(node, "dependencies", "optionalDependencies"), name, location);
    JsonYamlParser.texts(node, "peerDependencies")
        .keySet()
        .forEach(peer -> dependencies.putIfAbsent(peer, ""));
    Lock.Entry entry =
        Lock.Entry.of(
                name,
                node.path("version").asText(),
                place,
                integrity,
                dependencies,
                node.has("conditions") || NATIVE.matcher(name).matches())
            .with(
                isBerry
                    ? Platforms.ofConditions(node.path("conditions").asText())
                    : Platforms.ofName(name),
                "");
    return isPatched ? entry.patched() : entry;
  }

  private static String berryPlace(String reference) {
    if (reference.matches("(npm|patch):.*")) {
      Matcher archive = Pattern.compile("__archiveUrl=([^&]+)").matcher(reference);
      return archive.find() ? URLDecoder.decode(archive.group(1), UTF_8) : "";
    }
    Matcher path =
        Pattern.compile("(file|link|portal):([^#]*?)(?:#.*)?::.*locator=.*?workspace%3A([^&]*).*")
            .matcher(reference);
    return path.matches()
        ? path.group(1)
            + ":"
            + FileNames.follow(URLDecoder.decode(path.group(3), UTF_8), path.group(2))
        : reference;
  }
}
