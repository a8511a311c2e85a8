package dev.packager.resolve;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.Dependency;
import dev.packager.model.Json;
import dev.packager.model.SafeText;
import dev.packager.model.Units;
import dev.packager.store.Sha256;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The nested packages as lines of text, with their versions and sizes, and the duplicates marked.
 */
public final class Tree {
  private final List<String> lines = new ArrayList<>();

  /** Where each content, by hash, first appeared. */
  private final Map<String, String> firstByContent = new HashMap<>();

  /** Where each repository, or else each name, first appeared. */
  private final Map<String, Node> firstByOrigin = new HashMap<>();

  private int packages;
  private int duplicates;
  private long duplicateBytes;

  private Tree() {}

  public static List<String> lines(String root, List<Dependency> dependencies) {
    Tree tree = new Tree();
    tree.lines.add(root);
    long total = 0;
    for (int i = 0; i < dependencies.size(); i++) {
      Dependency dependency = dependencies.get(i);
      String note = "  " + dependency.spec() + (dependency.testOnly() ? " (test)" : "");
      Node node = new Node(dependency.name(), "", dependency.content().get(), note);
      total += tree.add(node, "", i == dependencies.size() - 1, false);
    }
    String repeated =
        tree.duplicates == 0
            ? ""
            : "; "
                + Units.count(tree.duplicates, "duplicate")
                + ", "
                + Units.bytes(tree.duplicateBytes);
    tree.lines.add(Units.count(tree.packages, "package") + ", " + Units.bytes(total) + repeated);
    return tree.lines;
  }

  private record Node(String name, String parents, BrowserPackage content, String note) {}

  /** Adds a package and all inside it, and returns its size. */
  private long add(Node node, String indent, boolean last, boolean insideDuplicate) {
    BrowserPackage content = node.content();
    String place = node.parents() + node.name();
    Measure measure = Measure.of(content);
    String origin =
        Json.asString(Json.asMap(content.json().get("repository")).get("full_name"), node.name());
    String same = firstByContent.putIfAbsent(measure.sha256(), place);
    Node related = firstByOrigin.putIfAbsent(origin, node);
    String mark = "";
    packages++;
    if (same != null) {
      mark = "  (duplicate of " + same + ")";
      duplicates++;
      duplicateBytes += insideDuplicate ? 0 : measure.size();
    } else if (related != null) {
      String kind = related.content().version().equals(content.version()) ? "build" : "version";
      mark = "  (another " + kind + " of " + related.parents() + related.name() + ")";
    }
    String label = (node.name() + " " + content.version()).strip();
    String size = "  " + Units.bytes(measure.size());
    lines.add(
        SafeText.printable(indent + (last ? "\\- " : "+- ") + label + size + node.note() + mark));
    SortedMap<String, BrowserPackage> nested = new TreeMap<>(content.dependencies());
    nested.forEach(
        (name, child) ->
            add(
                new Node(name, place + " > ", child, ""),
                indent + (last ? "   " : "|  "),
                name.equals(nested.lastKey()),
                same != null));
    return measure.size();
  }

  /** Of the package's compact JSON, which is how it is nested. */
  private record Measure(String sha256, long size) {
    static Measure of(BrowserPackage content) {
      byte[] json = ((Content) out -> Json.write(content.json(), out)).bytes();
      return new Measure(Sha256.of(json), json.length);
    }
  }
}
