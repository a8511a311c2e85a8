package dev.packager.npm.lock;

import com.fasterxml.jackson.databind.JsonNode;
import dev.packager.npm.NpmProject;
import dev.packager.npm.PackageManager;
import dev.packager.npm.registry.JsonYamlParser;
import dev.packager.npm.registry.PnpmSettings;
import java.nio.file.Path;

/**
 * The specs that {@code catalog:} and {@code catalog:name} stand for. pnpm, Yarn and Bun write them
 * alike.
 *
 * @param holder what has the fields {@code catalog} and {@code catalogs}
 * @param shown its file in messages
 */
public record Catalogs(JsonNode holder, String shown) {
  private static final String PROTOCOL = "catalog:";

  public static Catalogs of(NpmProject project, PackageManager manager) {
    if (manager == PackageManager.PNPM || manager == PackageManager.YARN) {
      Path file =
          project
              .root()
              .resolve(manager == PackageManager.PNPM ? PnpmSettings.FILE : ".yarnrc.yml");
      return new Catalogs(JsonYamlParser.settings(file, project.shown(file)), project.shown(file));
    }
    JsonNode root = JsonYamlParser.tree(project.rootManifest().json());
    JsonNode workspaces = root.path("workspaces");
    return new Catalogs(
        workspaces.has("catalog") || workspaces.has("catalogs") ? workspaces : root,
        project.rootManifest().shown());
  }

  static boolean isReference(String spec) {
    return spec.startsWith(PROTOCOL);
  }

  /** The name of the catalog that a reference means. */
  static String nameIn(String reference) {
    String name = reference.substring(PROTOCOL.length()).strip();
    return name.isEmpty() ? "default" : name;
  }

  /**
   * What a library's spec stands for. One that is no reference, or that no catalog answers, stays
   * as it is.
   */
  public String expand(String library, String spec) {
    if (!isReference(spec)) {
      return spec;
    }
    String name = nameIn(spec);
    String named = holder.path("catalogs").path(name).path(library).asText(spec);
    return name.equals("default") ? holder.path("catalog").path(library).asText(named) : named;
  }

  /** A spec for a message, with what it stands for. */
  String describe(String library, String spec) {
    String meant = expand(library, spec);
    return !isReference(spec)
        ? spec
        : spec + " (" + (meant.equals(spec) ? "missing" : meant) + " in " + shown + ")";
  }
}
