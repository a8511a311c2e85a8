package dev.packager.npm;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import dev.packager.model.TextDecoder;
import dev.packager.npm.lock.Lock;
import dev.packager.npm.lock.LockReader;
import dev.packager.npm.registry.NpmAccess;
import dev.packager.npm.registry.Registry;
import dev.packager.npm.registry.ReleaseAge;
import dev.packager.tool.http.Http;
import dev.packager.tool.http.Network;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a package manager must know to install a project's libraries as Packager would fetch them.
 */
public final class Installation {
  private final NpmProject project;
  private final NpmAccess access;
  private final Supplier<Registry> registry;
  private final Supplier<Lock> lock;

  public Installation(Path app, NpmAccess access) {
    project = NpmProject.at(app);
    this.access = access;
    registry = Task.once(() -> new Registry(project, access));
    lock = Task.once(this::readLock);
  }

  /** A lock that we cannot read is for its own tool to judge. */
  private Lock readLock() {
    try {
      return project.hasLock() ? new LockReader(project).read() : Lock.NONE;
    } catch (PackagerException e) {
      return Lock.NONE;
    }
  }

  /** An empty one if there is none, or it cannot be read. */
  public Lock lock() {
    return lock.get();
  }

  public NpmProject project() {
    return project;
  }

  /** The folder of the lock. */
  public Path root() {
    return project.root();
  }

  public Map<String, Object> rootManifest() {
    return project.rootManifest().json();
  }

  /** {@code npm}, {@code pnpm}, {@code yarn} or {@code bun}. */
  public String manager() {
    return project.manager().tool();
  }

  /** It need not exist. */
  public Path lockFile() {
    return project.lockFile();
  }

  /** Where {@code package.json} asks for something else than the lock has. */
  public List<Diagnostic> disagreements() {
    return lock.get().disagreements();
  }

  /** The names of all libraries in the lock as it is now, since installing may have written it. */
  public List<String> names() {
    return readLock().entries().values().stream()
        .map(Lock.Entry::name)
        .filter(VersionSpec::isName)
        .distinct()
        .toList();
  }

  /**
   * Whether the lock can change a library's files and keep its version, as for a commit or a patch.
   */
  public boolean hasUnversioned() {
    return lock.get().entries().values().stream()
        .anyMatch(
            entry ->
                entry.source() != Lock.Source.DOWNLOAD && entry.source() != Lock.Source.FOLDER);
  }

  /**
   * Whether each name leads, in {@code node_modules}, to the locked version or to a link's folder.
   */
  public boolean isInPlace() {
    return !lock.get().direct().isEmpty()
        && disagreements().isEmpty()
        && isInPlace(lock.get().direct(), project.base(), new HashSet<>());
  }

  private boolean isInPlace(Map<String, String> names, Path from, Set<Path> seen) {
    for (Map.Entry<String, String> name : names.entrySet()) {
      Lock.Entry entry = lock.get().entry(name.getValue());
      if (entry == null || entry.isNative()) {
        continue;
      }
      Path folder = find(name.getKey(), from);
      if (folder == null) {
        if (!PackageJson.in(from, project.base()).isOptional(name.getKey())) {
          return false;
        }
      } else if (seen.add(folder)
          && entry.source() == Lock.Source.DOWNLOAD
          && folder.toString().contains("node_modules")) {
        if (!PackageJson.in(folder, project.base()).field("version").equals(entry.version())
            || !isInPlace(entry.dependencies(), folder, seen)) {
          return false;
        }
      }
    }
    return true;
  }

  /** The real folder of the library that a name means in the project, or null. */
  public @Nullable Path find(String name) {
    return find(name, project.base());
  }

  private @Nullable Path find(String name, Path from) {
    try {
      Path top = root().toRealPath();
      for (Path up = from.toRealPath(); up != null; up = up.equals(top) ? null : up.getParent()) {
        Path folder = up.resolve("node_modules").resolve(name);
        if (Files.isRegularFile(folder.resolve(PackageJson.NAME))) {
          return folder.toRealPath();
        }
      }
      return null;
    } catch (IOException | InvalidPathException e) {
      return null;
    }
  }

  /** Whether {@code npmRegistry} is set. */
  public boolean isRegistryForced() {
    return access.registry() != null && !access.registry().isBlank();
  }

  /**
   * The value of npm's {@code replace-registry-host} that moves the lock's libraries to our
   * registry, or null. With "always", npm would move files, repositories and other tarballs too.
   */
  public @Nullable String hostToReplace() {
    List<Lock.Entry> placed =
        lock.get().entries().values().stream()
            .filter(entry -> entry.source() != Lock.Source.FOLDER && !entry.place().isEmpty())
            .toList();
    List<String> hosts =
        placed.stream()
            .filter(
                entry ->
                    entry.source() == Lock.Source.DOWNLOAD
                        && Registry.isTarballOf(entry.name(), entry.place()))
            .map(entry -> entry.place().replaceFirst("^https?://(?:[^/@]*@)?([^/:]*).*", "$1"))
            .toList();
    return hosts.isEmpty() ? null : hosts.size() == placed.size() ? "always" : hosts.get(0);
  }

  /** The registries in use by their keys in an {@code .npmrc}, the default one first. */
  public Map<String, URI> registries() {
    Map<String, URI> all = new LinkedHashMap<>(Map.of("registry", registry.get().of("any")));
    registry
        .get()
        .config()
        .scopes()
        .forEach(scope -> all.put(scope + ":registry", registry.get().of(scope + "/any")));
    return all;
  }

  /** Whether the user has chosen a default registry. */
  public boolean hasRegistry() {
    return !registry.get().chosen("any").isEmpty();
  }

  /** The Authorization header that Packager would send to a registry, or empty. */
  public String login(URI url) {
    Network network = registry.get().http().network();
    String login = network.headers(url).getOrDefault("Authorization", "");
    for (String id : Http.serverIds(url)) {
      login = network.headers(id).getOrDefault("Authorization", login);
    }
    return login;
  }

  public ReleaseAge releaseAge() {
    return registry.get().releaseAge();
  }

  /** The file of certificate authorities that the settings name, or null. */
  public @Nullable Path authorities() {
    return registry.get().config().authorities();
  }

  /** The user's own {@code .npmrc}, which need not exist. */
  public Path userConfig() {
    return registry.get().config().userFile();
  }

  /**
   * The text of Yarn 1's lock, with each tarball at the registry that the user has chosen for it.
   */
  public String yarnLockForOurRegistries() {
    Matcher tarball =
        Pattern.compile(
                "(?m)^(  resolved \"?)https?://\\S*?/((?:@[^/\\s]+/)?[^/\\s]+)/-/(?:@[^/\\s]+/)?(?=[^/\\s]+\\.tgz)")
            .matcher(TextDecoder.read(lockFile(), project.shown(lockFile())));
    return tarball.replaceAll(
        found -> {
          String name = found.group(2);
          String chosen =
              registry.get().chosen(name).isEmpty() ? "" : registry.get().of(name).toString();
          return Matcher.quoteReplacement(
              found.group().contains(chosen)
                  ? found.group()
                  : found.group(1) + chosen + name + "/-/");
        });
  }
}
