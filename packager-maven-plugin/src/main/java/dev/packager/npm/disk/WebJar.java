package dev.packager.npm.disk;

import dev.packager.model.Json;
import dev.packager.model.LibraryArtifact;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.npm.PackageJson;
import dev.packager.npm.registry.NpmAccess;
import dev.packager.store.Fingerprint;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * An npm library in a jar.
 *
 * @param prefix the library's folder in the jar
 * @param content differs if any file in the jar does
 */
public record WebJar(
    LibraryArtifact artifact, String prefix, Map<String, Object> manifest, String content) {
  /** The libraries by name. Where two jars have one, the first counts. */
  public static Map<String, WebJar> index(List<LibraryArtifact> artifacts) {
    Map<String, WebJar> jars = new TreeMap<>();
    for (LibraryArtifact artifact : artifacts) {
      WebJar jar = open(artifact);
      if (jar != null) {
        jars.putIfAbsent(jar.name(), jar);
      }
    }
    return jars;
  }

  /** Its folder in the store, filled. */
  public Path unpack(LibraryStore store, NpmAccess access) {
    Path folder = store.folder(name(), content);
    store.put(
        folder,
        (into, unused) ->
            new ArchiveExtractor(into, access.http().get().limits()).jar(artifact.jar(), prefix));
    return folder;
  }

  public String name() {
    return Json.asString(manifest.get("name"), artifact.coordinates().split(":")[1]);
  }

  public String version() {
    return Json.asString(manifest.get("version"), "");
  }

  /** WebJars and mvnpm lay their jars out differently, but the topmost package.json is the root. */
  private static @Nullable WebJar open(LibraryArtifact artifact) {
    try (ZipFile zip = new ZipFile(artifact.jar().toFile())) {
      List<Object> parts = new ArrayList<>();
      List<String> manifests = new ArrayList<>();
      for (ZipEntry entry : Collections.list(zip.entries())) {
        parts.add(List.of(entry.getName(), entry.getCrc(), entry.getSize()));
        if (entry.getName().startsWith("META-INF/resources/")
            && entry.getName().endsWith("/" + PackageJson.NAME)) {
          manifests.add(entry.getName());
        }
      }
      if (manifests.isEmpty()) {
        return null;
      }
      String top =
          Collections.min(
              manifests,
              Comparator.comparingInt((String path) -> path.split("/").length)
                  .thenComparing(Comparator.naturalOrder()));
      try (InputStream in = zip.getInputStream(zip.getEntry(top))) {
        return new WebJar(
            artifact,
            PackagePaths.folder(top) + "/",
            Json.asMap(Json.read(in)),
            artifact.coordinates() + " " + Fingerprint.of(parts));
      }
    } catch (IOException e) {
      throw new PackagerException(
          "cannot read " + artifact.coordinates() + ": " + e.getMessage(),
          "Delete " + artifact.jar() + ", so that Maven downloads it again.");
    }
  }
}
