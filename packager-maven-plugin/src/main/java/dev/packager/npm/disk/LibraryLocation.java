package dev.packager.npm.disk;

import dev.packager.npm.lock.Lock;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One place where a library is, or will be once it is fetched. Two copies of one version may turn
 * out to be one library.
 *
 * @param locked what the lock has for it, or null
 * @param from the copy that asked for it, or null if the project did
 */
public record LibraryLocation(
    Kind kind,
    String name,
    String version,
    Path folder,
    Set<String> needs,
    Lock.@Nullable Entry locked,
    @Nullable LibraryLocation from) {

  /** Where it comes from. */
  public enum Kind {
    JAR,
    /** In {@code node_modules} or a linked folder, where it may change. */
    LOCAL,
    /** To be unpacked as the lock says. */
    LOCKED,
    /** Inside another library's archive. */
    BUNDLED
  }

  public String id() {
    return name + "@" + version;
  }
}
