package dev.packager.tool;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The tools from npm whose versions and hashes the plugin's own build has pinned. */
public record DefaultTools(NativeTools registry) {
  /** The version for a project that has none of its own. */
  public String version(String name) {
    return pinned(name)[1];
  }

  /**
   * The folder of a package, unpacked.
   *
   * @param near a version that the project has of the same tool in another form; null for ours
   */
  public Path fetch(String name, @Nullable String near) {
    return fetch(name, pinned(name), near);
  }

  /** The same for a tool of which several versions are pinned. */
  public Path fetchPinned(String name, String version) {
    return fetch(name, pinned(name + " " + version), null);
  }

  private Path fetch(String name, String[] ours, @Nullable String near) {
    try {
      return near == null || near.equals(ours[1])
          ? registry.fetch(name, ours[1], ours[2])
          : registry.fetchNear(name, near);
    } catch (PackagerException e) {
      Diagnostic cause = e.diagnostics().get(0);
      throw new PackagerException(
          "cannot get " + name + " " + Objects.toString(near, ours[1]) + ": " + cause.message(),
          cause.remedy());
    }
  }

  private static String[] pinned(String name) {
    return WebResources.text("npm/tools.txt")
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .findFirst()
        .orElseThrow(
            () ->
                new PackagerException(
                    "there is no " + name + ", so that tool does not run on this machine",
                    "Build on Linux, macOS or Windows, on x64 or ARM."))
        .split(" ");
  }
}
