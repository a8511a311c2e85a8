package dev.packager.bundle;

import dev.packager.js.Scan;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The package or a nested one, and how much of its JSON the running code can see. */
final class PackageNode {
  private static final Pattern EXTENSION =
      Pattern.compile(
          "\\.([cm]?[jt]sx?|(lit)?coffee|civet|[jc]son|css|styl|html|jadelet|haml(et)?)(\\.md)?$",
          Pattern.CASE_INSENSITIVE);

  private final BrowserPackage pkg;
  private final List<String> names;
  private final Map<String, PackageNode> used = new TreeMap<>();
  private boolean showsFields;
  private boolean showsAll;

  /** Takes the dependency names that lead to it from the root. */
  PackageNode(BrowserPackage pkg, List<String> names) {
    this.pkg = pkg;
    this.names = names;
  }

  BrowserPackage pkg() {
    return pkg;
  }

  List<String> names() {
    return names;
  }

  /** As the loader names it in stack traces. */
  String label() {
    return names.isEmpty() ? "ROOT" : "ROOT:" + String.join(":", names);
  }

  @Nullable PackageNode dependency(String name) {
    Object nested = Json.asMap(pkg.json().get("dependencies")).get(name);
    if (nested == null) {
      return null;
    }
    List<String> path = Stream.concat(names.stream(), Stream.of(name)).toList();
    return used.computeIfAbsent(
        name, key -> new PackageNode(new BrowserPackage(Json.asMap(nested)), path));
  }

  void reveal(Scan scan) {
    showsFields |= scan.has(Scan.Trait.CONTEXT);
    showsAll |= scan.has(Scan.Trait.WHOLE_PACKAGE);
  }

  /** The JSON that the page needs: as little as the code can tell from the whole. */
  Map<String, Object> skeleton() {
    if (showsAll) {
      return pkg.json();
    }
    Map<String, Object> json = new LinkedHashMap<>(pkg.json());
    json.remove("source");
    if (!showsFields) {
      json.keySet().retainAll(Set.of("entryPoint", "name"));
    }
    Map<String, Object> dependencies = new LinkedHashMap<>();
    used.forEach((name, node) -> dependencies.put(name, node.skeleton()));
    json.put("distribution", Map.of());
    json.put("dependencies", dependencies);
    return json;
  }

  /** The key that the page's loader would find, or null. It must agree with require.ts. */
  @Nullable String resolve(String from, String id) {
    boolean relative = id.matches("(?s)\\.\\.?(/.*)?");
    String folder = id.startsWith("/") ? "" : relative ? PackagePaths.folder(from) : "node_modules";
    String path = PackagePaths.resolveWithin(folder, id);
    String index = path.isEmpty() ? "index" : path + "/index";
    List<String> candidates =
        id.matches("(?s)(.*/)?\\.{0,2}")
            ? List.of(index, path)
            : List.of(path, EXTENSION.matcher(path).replaceFirst(""), index);
    return candidates.stream().filter(pkg.distribution()::containsKey).findFirst().orElse(null);
  }
}
