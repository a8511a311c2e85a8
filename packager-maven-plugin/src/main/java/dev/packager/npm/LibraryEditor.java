package dev.packager.npm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.TextDecoder;
import dev.packager.npm.lock.LockText;
import dev.packager.npm.lock.LockUpdate;
import dev.packager.npm.lock.VersionPicker;
import dev.packager.npm.registry.NpmAccess;
import dev.packager.npm.registry.NpmConfig;
import dev.packager.npm.registry.Registry;
import dev.packager.store.FileGroup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds, removes and updates a project's libraries, in {@code package.json} and {@code
 * package-lock.json}.
 */
public final class LibraryEditor {
  private final NpmProject project;
  private final NpmAccess access;
  private final Log log;

  public LibraryEditor(Path base, NpmAccess access, Log log) {
    this.project = NpmProject.at(base);
    this.access = access;
    this.log = log;
  }

  /** Locks a project that has no lock yet. */
  public static void writeFirstLock(NpmProject project, NpmAccess access, Log log) {
    if (access.frozen() || project.manager() != PackageManager.NPM) {
      String shown = project.shown(project.lockFile());
      throw new PackagerException(
          Diagnostic.error(
                  "there is no "
                      + shown
                      + (access.frozen() ? ", and <frozen> forbids writing one" : ""),
                  "Run " + project.manager().updateLock() + ", and commit " + shown + ".")
              .in(PackageJson.NAME));
    }
    new LibraryEditor(project.base(), access, log).add(List.of(), false);
  }

  /**
   * Adds libraries or changes their versions. With none, it only brings the lock up to date.
   *
   * @param requests each a name with an optional range or tag, such as {@code d3@7}
   * @param forDevelopment whether they go in {@code devDependencies}
   */
  public void add(List<String> requests, boolean forDevelopment) {
    Registry registry = new Registry(project, access);
    LockUpdate update = new LockUpdate(project, registry);
    Map<String, Object> manifest =
        new LinkedHashMap<>(
            project.hasManifest() ? project.manifest().json() : Map.of("private", true));
    Map<String, String> exact = new TreeMap<>();
    List<String> done = new ArrayList<>();
    for (String request : requests) {
      VersionSpec typed = VersionSpec.parse(request.strip());
      String name = typed.name();
      String spec =
          typed.range().isEmpty()
              ? project.manifest().specs().getOrDefault(name, "")
              : typed.range();
      VersionSpec wanted = VersionSpec.of(name, spec);
      if (!VersionSpec.isName(name) || !(wanted.isFromRegistry() || wanted.folder() != null)) {
        throw new PackagerException(
            Diagnostic.error(
                    SafeText.quote(SafeText.redact(request))
                        + " does not name a library in an npm registry",
                    VersionSpec.isName(name)
                        ? "For git or a URL, use npm install."
                        : "Write a name with an optional version, such as d3@7 or @mui/material. For git or a URL, write name@URL, or use npm install.")
                .unsupportedIf(VersionSpec.isName(name)));
      }
      if (wanted.isFromRegistry()) {
        String version = choose(wanted, update.versions());
        String alias = wanted.name().equals(name) ? "" : "npm:" + wanted.name() + "@";
        spec = alias + saved(wanted, version, registry.config());
        exact.put(name, alias + version);
      }
      String list = forDevelopment ? "devDependencies" : listOf(manifest, name);
      PackageJson.LISTS.stream()
          .filter(other -> !other.equals(list) && !other.equals("peerDependencies"))
          .forEach(other -> set(manifest, other, name, null));
      set(manifest, list, name, spec);
      done.add("Added " + name + " " + spec + " to " + list);
    }
    write(manifest, update.update(manifest, exact), done);
  }

  private static String choose(VersionSpec wanted, VersionPicker versions) {
    try {
      VersionPicker.Choice choice = versions.choose(wanted, version -> true, false);
      if (choice == null) {
        throw versions.noVersion(wanted, "the command");
      }
      return choice.version();
    } catch (Registry.NotFound e) {
      throw e.explained();
    }
  }

  /**
   * As npm saves it: from the version up to the next major one, unless the user's range is
   * narrower.
   */
  private static String saved(VersionSpec wanted, String version, NpmConfig config) {
    if (config.isOn("save-exact")) {
      return version;
    }
    String prefix = config.get("save-prefix").equals("~") ? "~" : "^";
    String[] parts = version.split("[.+-]");
    String highest =
        parts[0]
            + (parts[0].equals("0") || prefix.equals("~") ? "." + parts[1] : ".99999")
            + ".99999";
    return wanted.allows(highest) || wanted.range().equals(version)
        ? prefix + version
        : wanted.range();
  }

  /** A library that is listed stays in its list. */
  private static String listOf(Map<String, Object> manifest, String name) {
    return Stream.of("devDependencies", "optionalDependencies", "dependencies", "peerDependencies")
        .filter(list -> Json.asMap(manifest.get(list)).containsKey(name))
        .findFirst()
        .orElse("dependencies");
  }

  private static void set(
      Map<String, Object> manifest, String list, String name, @Nullable String spec) {
    Map<String, Object> specs = new LinkedHashMap<>(Json.asMap(manifest.get(list)));
    if (spec == null) {
      if (specs.remove(name) != null) {
        manifest.compute(list, (same, old) -> specs.isEmpty() ? null : specs);
      }
    } else if (specs.put(name, spec) == null) {
      SortedMap<String, Object> sorted = new TreeMap<>(LockText.ALPHABETICAL);
      sorted.putAll(specs);
      manifest.put(list, sorted);
    } else {
      manifest.put(list, specs);
    }
  }

  /** Removes libraries, and from the lock all that only they needed. */
  public void remove(List<String> names) {
    checkListed(project, names);
    Map<String, Object> manifest = new LinkedHashMap<>(project.manifest().json());
    for (String name : names) {
      PackageJson.LISTS.forEach(list -> set(manifest, list, name, null));
      set(manifest, "peerDependenciesMeta", name, null);
    }
    String lock = new LockUpdate(project, new Registry(project, access)).update(manifest, Map.of());
    write(manifest, lock, List.of("Removed " + String.join(", ", names)));
  }

  /** Fails unless {@code package.json} lists each of these. */
  public static void checkListed(NpmProject project, List<String> names) {
    Set<String> listed = project.manifest().specs().keySet();
    for (String name : names) {
      if (!listed.contains(name)) {
        throw new PackagerException(
            Diagnostic.error(
                    "it does not list " + SafeText.quote(name),
                    listed.isEmpty()
                        ? "It lists no library."
                        : "Name one of these, without a version: "
                            + String.join(", ", listed)
                            + ".")
                .in(PackageJson.NAME));
      }
    }
  }

  /**
   * Moves the libraries of these names, or with none all, to the newest versions that their ranges
   * allow.
   */
  public void update(List<String> names) {
    Map<String, Object> manifest = project.manifest().json();
    LockUpdate update = new LockUpdate(project, new Registry(project, access));
    update.renew(name -> names.isEmpty() || names.contains(name));
    write(manifest, update.update(manifest, Map.of()), List.of());
  }

  /** Fails if the lock must stay as it is. */
  public static void checkNotFrozen(NpmProject project, NpmAccess access) {
    if (access.frozen()) {
      throw new PackagerException(
          Diagnostic.error(
                  "this lock file cannot change while <frozen> is set",
                  "Run without <frozen> (-Dpackager.frozen=false).")
              .in(project.shown(project.lockFile())));
    }
  }

  /** Only now that all is known, so that a failure has changed neither file. */
  private void write(Map<String, Object> manifest, String lock, List<String> done) {
    PackageJson old = project.manifest();
    if (!project.hasManifest() && done.isEmpty()) {
      throw new PackagerException(
          "there is no package.json to lock", "Name a library: -Dpackager.library=d3@7");
    }
    Path lockFile = project.lockFile();
    boolean isSame =
        Files.exists(lockFile) && TextDecoder.read(lockFile, project.shown(lockFile)).equals(lock);
    Map<Path, byte[]> files = new LinkedHashMap<>();
    if (!isSame) {
      files.put(lockFile, withLineEnds(lock, Files.exists(lockFile) ? lockFile : old.file()));
    }
    if (!manifest.equals(old.json())) {
      files.put(old.file(), withLineEnds(LockText.like(old.text(), manifest), old.file()));
    }
    if (!files.isEmpty()) {
      checkNotFrozen(project, access);
      FileGroup.replace(files, project::shown);
    }
    done.forEach(log::info);
    log.info(
        isSame
            ? project.shown(lockFile) + " is up to date"
            : "Wrote " + project.shown(lockFile) + "; commit it");
  }

  /** The text with the line ends of another file. */
  private static byte[] withLineEnds(String text, Path model) {
    boolean hasReturns =
        Files.exists(model) && new String(Content.of(model).bytes(), ISO_8859_1).contains("\r\n");
    return (hasReturns ? text.replace("\n", "\r\n") : text).getBytes(UTF_8);
  }
}
