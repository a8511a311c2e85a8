package dev.packager.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.packager.model.PackagerException;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.store.AtomicFiles;
import dev.packager.store.Links;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The libraries whose types a project reaches, as a {@code node_modules} of links. A library is
 * fetched only if the project, or the declarations of another, name it.
 */
final class TypeLibraries {
  private static final String FOLDER = "node_modules/";
  private static final String TYPES = "@types/";

  /** Versions that need each other in a circle would nest without end. */
  private static final int DEEPEST = 8;

  private static final Pattern SPECIFIER =
      Pattern.compile(
          "\\b(?:(?:from|import|require|module|types\\s*=)\\s*\\(?\\s*[\"']|jsxImportSource\\s+)([@\\w][\\w@./~-]*)");

  private final Libraries libraries;

  /** By their places, such as {@code node_modules/a/node_modules/b}. */
  private final NavigableMap<String, Library> placed = new TreeMap<>();

  private final Map<Library, List<String>> needs = new HashMap<>();

  TypeLibraries(Libraries libraries) {
    this.libraries = libraries;
  }

  /** The bare specifiers in a file, and perhaps some words that only look like them. */
  static List<String> specifiersIn(Path file) throws IOException {
    return specifiersIn(new String(Files.readAllBytes(file), ISO_8859_1));
  }

  private static List<String> specifiersIn(String text) {
    return SPECIFIER.matcher(text).results().map(found -> found.group(1)).toList();
  }

  Map<String, Library> placed() {
    return placed;
  }

  /** Takes in what these specifiers of the project's name, and all that it needs. */
  void add(Collection<String> specifiers) {
    List<String> level = new ArrayList<>();
    for (String specifier : new TreeSet<>(specifiers)) {
      String own = Library.nameIn(specifier.replaceFirst("^(\\./)?node_modules/", ""));
      for (String name : List.of(own, typesOf(own))) {
        Library library = libraries.find(name, null);
        if (library != null && placed.put(FOLDER + name, library) == null) {
          level.add(FOLDER + name);
        }
      }
    }
    while (!level.isEmpty()) {
      libraries.fetch(level.stream().map(placed::get).toList());
      List<String> next = new ArrayList<>();
      level.forEach(place -> placeNeeds(place, next));
      level = next;
    }
  }

  private static String typesOf(String name) {
    return name.startsWith(TYPES) ? name : TYPES + name.replaceFirst("^@([^/]*)/", "$1__");
  }

  private void placeNeeds(String place, List<String> added) {
    Library owner = requireNonNull(placed.get(place));
    for (String name : needs.computeIfAbsent(owner, this::needsOf)) {
      Library library = requireNonNull(libraries.find(name, owner));
      Library seen = seenFrom(place, name);
      if (!library.equals(seen) && place.split(FOLDER).length <= DEEPEST) {
        // At the top the project would see it too, and take in the globals of any @types.
        boolean isShared =
            seen == null
                && (name.startsWith(TYPES)
                    ? library.equals(libraries.find(name, null))
                    : Objects.requireNonNullElse(libraries.find(name, null), library)
                        .equals(library));
        added.add((isShared ? "" : place + "/") + FOLDER + name);
        placed.put(added.get(added.size() - 1), library);
      }
    }
  }

  private @Nullable Library seenFrom(String place, String name) {
    for (String at = place + "/"; ; at = at.substring(0, at.lastIndexOf(FOLDER))) {
      Library library = placed.get(at + FOLDER + name);
      if (library != null || at.isEmpty()) {
        return library;
      }
    }
  }

  /** Those that are on disk cost only a link, so its files are searched only for the others. */
  private List<String> needsOf(Library library) {
    Set<String> names = new TreeSet<>();
    Library.needs(library.manifest()).forEach(name -> names.addAll(List.of(name, typesOf(name))));
    names.removeIf(name -> libraries.find(name, library) == null);
    Set<String> absent = new HashSet<>(names);
    absent.removeIf(name -> libraries.isReady(requireNonNull(libraries.find(name, library))));
    try {
      dropNamedIn(library, absent);
    } catch (IOException e) {
      throw PackagerException.cannot("read " + library.label(), e);
    }
    names.removeAll(absent);
    return List.copyOf(names);
  }

  private static void dropNamedIn(Library library, Set<String> names) throws IOException {
    List<String> endings = names.stream().map(name -> name.replaceFirst(".*(/|__)", "")).toList();
    try (Stream<Path> files = Files.walk(library.folder())) {
      for (Iterator<Path> each = files.iterator(); !names.isEmpty() && each.hasNext(); ) {
        Path file = each.next();
        String path = file.toString();
        if ((path.endsWith("ts") || path.endsWith("tsx"))
            && path.matches("(?s).*\\.[cm]?tsx?")
            && Files.isRegularFile(file)) {
          String text = new String(Files.readAllBytes(file), ISO_8859_1);
          // The pattern is slow, and most files have none of these names.
          if (endings.stream().anyMatch(text::contains)) {
            for (String specifier : specifiersIn(text)) {
              names.removeAll(
                  List.of(Library.nameIn(specifier), typesOf(Library.nameIn(specifier))));
            }
          }
        }
      }
    }
  }

  /** Writes the tree into a folder, in place of an earlier one. */
  void write(Path folder) throws IOException {
    AtomicFiles.deleteTree(folder.resolve(FOLDER));
    for (Map.Entry<String, Library> each : placed.entrySet()) {
      Path place = folder.resolve(each.getKey());
      Library library = each.getValue();
      String inside = each.getKey() + "/";
      if (placed.subMap(inside, inside + Character.MAX_VALUE).isEmpty()
          && !Files.exists(library.folder().resolve(FOLDER))) {
        link(place, library.folder());
      } else {
        linkChildren(place, library.folder());
      }
    }
  }

  private static void linkChildren(Path place, Path folder) throws IOException {
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder)) {
      for (Path child : children) {
        if (!child.endsWith(FOLDER)) {
          link(place.resolve(child.getFileName()), child);
        }
      }
    }
  }

  private static void link(Path place, Path target) throws IOException {
    Files.createDirectories(place.getParent());
    try {
      Links.create(place, target);
    } catch (IOException e) {
      if (Files.isDirectory(target, LinkOption.NOFOLLOW_LINKS)) {
        linkChildren(place, target);
      } else if (TypeCheck.FILES.matcher(target.toString()).find()) {
        Files.copy(target, place);
      }
    }
  }
}
