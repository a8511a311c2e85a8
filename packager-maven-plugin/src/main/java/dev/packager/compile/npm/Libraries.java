package dev.packager.compile.npm;

import static java.util.Objects.requireNonNull;

import dev.packager.model.LibraryArtifact;
import dev.packager.model.PackagerException;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The npm libraries that a project can import: from its Maven dependencies, then node_modules. */
public final class Libraries implements AutoCloseable {
  private final List<LibraryArtifact> artifacts;
  private final @Nullable Path nodeModules;
  private final List<FileSystem> opened = new ArrayList<>();
  private final Map<String, NpmLibrary> inJars = new TreeMap<>();
  private final Map<Path, NpmLibrary> inFolders = new HashMap<>();
  private final Map<String, NpmLibrary> byFolder = new HashMap<>();
  private boolean indexed;

  /** Opens nothing until a library is asked for. */
  public Libraries(List<LibraryArtifact> artifacts, @Nullable Path nodeModules) {
    this.artifacts = artifacts;
    this.nodeModules = nodeModules;
  }

  /** The library that a name means in another library, or in the project if that is null. */
  public @Nullable NpmLibrary find(String name, @Nullable NpmLibrary from) {
    if (from != null && from.name().equals(name)) {
      return from;
    }
    NpmLibrary library = jars().get(name);
    if (library != null || nodeModules == null || !name.matches("(@[\\w.~-]+/)?[\\w~-][\\w.~-]*")) {
      return library;
    }
    try {
      if (from != null && inFolders.containsValue(from)) {
        Path top = nodeModules.toRealPath();
        for (Path folder = from.root();
            folder != null && (folder.startsWith(top) || folder.equals(from.root()));
            folder = folder.getParent()) {
          library = inFolder(folder.resolve("node_modules").resolve(name));
          if (library != null) {
            return library;
          }
        }
      }
      return inFolder(nodeModules.resolve(name));
    } catch (IOException e) {
      throw PackagerException.cannot("read node_modules/" + name, e);
    }
  }

  private @Nullable NpmLibrary inFolder(Path folder) throws IOException {
    if (!Files.isRegularFile(folder.resolve("package.json"))) {
      return null;
    }
    Path real = folder.toRealPath();
    NpmLibrary library = inFolders.get(real);
    if (library == null) {
      library = unique(new NpmLibrary(real, false));
      inFolders.put(real, library);
    }
    return library;
  }

  /** A second copy of one version is the same library; another version gets a folder of its own. */
  private NpmLibrary unique(NpmLibrary library) {
    NpmLibrary first = byFolder.computeIfAbsent(library.folder(), folder -> library);
    if (first.version().equals(library.version())) {
      return first;
    }
    library.addVersionToFolder();
    return byFolder.computeIfAbsent(library.folder(), folder -> library);
  }

  private Map<String, NpmLibrary> jars() {
    if (!indexed) {
      indexed = true;
      for (LibraryArtifact artifact : artifacts) {
        NpmLibrary library = open(artifact);
        if (library != null && !inJars.containsKey(library.name())) {
          inJars.put(library.name(), unique(library));
        }
      }
    }
    return inJars;
  }

  /** WebJars and mvnpm lay their jars out differently, but the topmost package.json is the root. */
  private @Nullable NpmLibrary open(LibraryArtifact artifact) {
    try {
      FileSystem jar = FileSystems.newFileSystem(artifact.jar());
      opened.add(jar);
      Path resources = jar.getPath("/META-INF/resources");
      if (!Files.isDirectory(resources)) {
        return null;
      }
      try (Stream<Path> files = Files.walk(resources, 6)) {
        return files
            .filter(file -> file.endsWith("package.json"))
            .min(
                Comparator.comparingInt(Path::getNameCount)
                    .thenComparing(Comparator.naturalOrder()))
            .map(file -> new NpmLibrary(requireNonNull(file.getParent()), artifact.testOnly()))
            .orElse(null);
      }
    } catch (IOException e) {
      throw new PackagerException(
          "cannot read " + artifact.coordinates() + ": " + e.getMessage(),
          "Delete " + artifact.jar() + ", so that Maven downloads it again.");
    }
  }

  @Override
  public void close() {
    for (FileSystem jar : opened) {
      try {
        jar.close();
      } catch (IOException e) {
        throw PackagerException.cannot("close " + jar, e);
      }
    }
  }
}
