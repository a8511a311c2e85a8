package dev.packager.node;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the POM says of the project's own tools.
 *
 * @param builder {@code auto}, {@code native} or {@code node}
 * @param output the folder that the build script writes, or null to find it
 * @param version of Node.js, or null for the project's choice
 * @param ownFeatures the parameters in use that only our own builder knows
 */
public record NodeOptions(
    String builder,
    @Nullable Path output,
    @Nullable String version,
    String mirror,
    boolean installScripts,
    List<String> ownFeatures) {
  public NodeOptions {
    if (!builder.matches("auto|native|node")) {
      throw new PackagerException(
          Diagnostic.error(
                  "there is no builder " + SafeText.quote(builder),
                  "Set <builder> (-Dpackager.builder) to auto, native or node.")
              .in("pom.xml"));
    }
  }

  public boolean isNever() {
    return builder.equals("native");
  }

  public boolean isAlways() {
    return builder.equals("node");
  }
}
