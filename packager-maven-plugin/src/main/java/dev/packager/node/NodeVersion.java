package dev.packager.node;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.TextDecoder;
import dev.packager.npm.VersionSpec;
import dev.packager.project.Layout;
import dev.packager.project.PackageScripts;
import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The versions of Node.js that a project asks for.
 *
 * @param spec a version, a range, {@code lts/*}, {@code lts/} and a name, or {@code node} for the
 *     newest
 * @param origin where it says so; empty if it does not
 */
record NodeVersion(String spec, String origin) {
  /** The oldest Node.js on which today's bundlers run. */
  static final NodeVersion ANY = new NodeVersion(">=20.19.0", "");

  private static final Pattern TOOL_VERSIONS =
      Pattern.compile("(?m)^[ \\t]*node(?:js)?[ \\t]+([^\\s#]+)");

  /** The nearest choice, from the app's folder up to its repository's. */
  static NodeVersion of(@Nullable String ofPom, Layout layout, Path workspace) {
    if (ofPom != null && !ofPom.isBlank()) {
      return parse(ofPom, "pom.xml");
    }
    List<Path> folders = new ArrayList<>();
    for (Path up = layout.app(); up != null; up = up.getParent()) {
      folders.add(up);
      if (Files.exists(up.resolve(".git"))) {
        return in(folders, layout.base());
      }
    }
    folders.removeIf(
        folder ->
            !folder.startsWith(layout.base())
                && !folder.startsWith(workspace)
                && !folder.equals(layout.app()));
    return in(folders, layout.base());
  }

  private static NodeVersion in(List<Path> folders, Path base) {
    for (List<String> names :
        List.of(List.of(".nvmrc", ".node-version", ".tool-versions"), List.of("package.json"))) {
      for (Path folder : folders) {
        for (String name : names) {
          Path file = folder.resolve(name);
          String shown = FileNames.relative(base, file);
          String spec = Files.isRegularFile(file) ? specIn(file, shown) : "";
          if (!spec.isBlank()) {
            return parse(spec, shown);
          }
        }
      }
    }
    return ANY;
  }

  private static String specIn(Path file, String shown) {
    if (file.endsWith("package.json")) {
      Map<String, Object> manifest = PackageScripts.in(file, shown).manifest();
      return Json.asString(
          Json.asMap(manifest.get("volta")).get("node"), Manager.engines(manifest));
    }
    String text = TextDecoder.readLeniently(file, shown);
    if (file.endsWith(".tool-versions")) {
      Matcher line = TOOL_VERSIONS.matcher(text);
      return line.find() ? line.group(1) : "";
    }
    // nvm allows comments, and keeps lines with an equals sign for other settings.
    return text.lines()
        .map(line -> line.replaceFirst("#.*", "").strip())
        .filter(line -> !line.isEmpty() && !line.matches("\\w+\\s*=.*"))
        .findFirst()
        .orElse("");
  }

  static NodeVersion parse(String text, String origin) {
    String spec =
        text.strip()
            .toLowerCase(Locale.ROOT)
            .replaceAll("(?<![a-z])v(?=\\d)", "")
            .replaceFirst("^lts$", "lts/*")
            .replaceFirst("^(latest|current|stable)$", "node");
    if (spec.equals("system")) {
      return ANY;
    }
    if (!spec.matches("node|lts/(\\*|[a-z]+)|[-\\d.x*^~<>=| ]+")) {
      throw new PackagerException(
          Diagnostic.error(
                  SafeText.quote(text.strip()) + " is not a version of Node.js",
                  "Write one such as 22, 22.12.0, >=20 or lts/*.")
              .in(origin));
    }
    return new NodeVersion(spec, origin);
  }

  boolean isExact() {
    return spec.matches("\\d+\\.\\d+\\.\\d+");
  }

  /** Takes the name of the release's line of long-term support, or empty. */
  boolean allows(String version, String lts) {
    if (spec.startsWith("lts/")) {
      return !lts.isEmpty() && (spec.equals("lts/*") || spec.equalsIgnoreCase("lts/" + lts));
    }
    return spec.equals("node") || new VersionSpec("node", spec).includes(version);
  }

  @Override
  public String toString() {
    return origin.isEmpty() ? "Node.js" : "Node.js " + spec + " (" + origin + ")";
  }
}
