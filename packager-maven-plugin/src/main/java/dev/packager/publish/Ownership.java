package dev.packager.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The record of which files each ref wrote. It is one file on the branch, so a deploy downloads one
 * blob for it however many refs there are. Nothing that it does not list is ever removed.
 */
final class Ownership {
  private static final int FORMAT = 1;

  private final SortedMap<String, Entry> entries = new TreeMap<>();
  private final Map<String, Entry> owners = new HashMap<>();

  /**
   * One ref of one module.
   *
   * @param path the module's folder: empty, or ending in a slash
   * @param isDefault whether its page is at the top of that folder
   * @param files whole paths on the branch, sorted
   */
  record Entry(
      String path,
      String ref,
      String artifact,
      boolean isTag,
      boolean isDefault,
      List<String> files) {
    String name() {
      return path + ref;
    }

    String pageFolder() {
      return isDefault ? path : name() + "/";
    }

    /** A default ref may own any name, so only this shows that a stranger's file was slipped in. */
    String checksum() {
      CRC32 crc = new CRC32();
      crc.update((name() + "\0" + String.join("\0", files)).getBytes(UTF_8));
      return Long.toHexString(crc.getValue());
    }
  }

  /** Reads the record, and refuses all of it if any part cannot be trusted. */
  static Ownership parse(String text) {
    Map<String, Object> json;
    try {
      json = Json.asMap(Json.parse(text));
    } catch (IOException e) {
      throw damaged("it is not JSON");
    }
    if (json.get("format") instanceof Integer format && format > FORMAT) {
      throw new PackagerException(
          BranchPaths.RECORD
              + " on the published branch has format "
              + format
              + ", from a newer Packager",
          "Raise the version of packager-maven-plugin in the POM.");
    }
    if (!Objects.equals(json.get("format"), FORMAT)
        || !(json.get("refs") instanceof List<?> refs)) {
      throw damaged("it has no format or no list of refs");
    }
    Ownership ownership = new Ownership();
    for (Object item : refs) {
      ownership.read(Json.asMap(item));
    }
    return ownership;
  }

  private void read(Map<String, Object> json) {
    if (!(json.get("path") instanceof String path
        && json.get("ref") instanceof String ref
        && json.get("artifact") instanceof String artifact
        && json.get("tag") instanceof Boolean isTag
        && json.get("default") instanceof Boolean isDefault
        && json.get("files") instanceof List<?> listed)) {
      throw damaged("an entry is incomplete");
    }
    List<String> files = new ArrayList<>();
    for (Object file : listed) {
      files.add(Json.asString(file, ""));
    }
    Entry entry = new Entry(path, ref, artifact, isTag, isDefault, files);
    String folder = entry.pageFolder();
    for (String file : files) {
      boolean inside = file.startsWith(folder) || file.equals(entry.name() + ".json");
      if (!inside
          || !BranchPaths.isValid(file)
          || BranchPaths.isShared(file)
          || owners.put(file, entry) != null) {
        throw damaged(entry.name() + " lists " + Json.quote(file) + ", which cannot belong to it");
      }
    }
    if (!entry.checksum().equals(json.get("checksum"))
        || entries.put(key(path, ref), entry) != null) {
      throw damaged("the entry of " + entry.name() + " was edited");
    }
  }

  private static PackagerException damaged(String reason) {
    return new PackagerException(
        BranchPaths.RECORD + " on the published branch is damaged: " + reason,
        "Restore that file from the branch's history. Or delete it: then all that is published stays,\n"
            + "and each ref is recorded again when it is next deployed.");
  }

  /** No ref's name has a colon. */
  private static String key(String path, String ref) {
    return path + ":" + ref;
  }

  @Nullable Entry ownerOf(String file) {
    return owners.get(file);
  }

  /** Takes a ref out of the record, and returns what it held. */
  @Nullable Entry remove(String path, String ref) {
    Entry entry = entries.remove(key(path, ref));
    if (entry != null) {
      for (String file : entry.files()) {
        owners.remove(file);
      }
    }
    return entry;
  }

  void add(Entry entry) {
    entries.put(key(entry.path(), entry.ref()), entry);
    for (String file : entry.files()) {
      owners.put(file, entry);
    }
  }

  byte[] bytes() {
    List<Object> refs = new ArrayList<>();
    for (Entry entry : entries.values()) {
      refs.add(
          Json.object(
              "ref",
              entry.ref(),
              "path",
              entry.path(),
              "artifact",
              entry.artifact(),
              "tag",
              entry.isTag(),
              "default",
              entry.isDefault(),
              "files",
              entry.files(),
              "checksum",
              entry.checksum()));
    }
    return Json.pretty(Json.object("format", FORMAT, "refs", refs)).getBytes(UTF_8);
  }
}
