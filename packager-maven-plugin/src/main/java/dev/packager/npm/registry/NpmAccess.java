package dev.packager.npm.registry;

import dev.packager.tool.http.Http;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How to reach npm registries.
 *
 * @param registry where every download goes, or null to follow {@code .npmrc} and the lock
 * @param home the user's home folder, which may hold an {@code .npmrc}
 * @param frozen whether to fail rather than write a lock file
 */
public record NpmAccess(
    Supplier<Http> http,
    @Nullable String registry,
    Path home,
    Map<String, String> environment,
    boolean frozen) {
  /** The environment holds secrets. */
  @Override
  public String toString() {
    return "NpmAccess";
  }
}
