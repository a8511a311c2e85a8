package dev.packager.report;

import dev.packager.model.PageLibrary;
import dev.packager.model.SafeText;
import dev.packager.model.Units;
import dev.packager.npm.LibraryGraph;
import dev.packager.npm.lock.Lock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A project's npm libraries as lines of text, with what each adds to the page. */
public final class LibraryTree {
  private final LibraryGraph graph;
  private final @Nullable Map<String, PageLibrary> inPage;
  private final Set<String> shown;
  private final Set<String> targets;
  private final Set<String> opened = new HashSet<>();
  private final List<String> lines = new ArrayList<>();

  private LibraryTree(
      LibraryGraph graph, @Nullable Map<String, PageLibrary> inPage, Set<String> targets) {
    this.graph = graph;
    this.inPage = inPage;
    this.targets = targets;
    shown = targets.isEmpty() ? graph.nodes().keySet() : graph.leadingTo(targets);
  }

  /**
   * Takes the libraries in the page, or null if they are not known.
   *
   * @param targets if there are any, only the chains that lead to these are shown
   */
  public static List<String> lines(
      LibraryGraph graph, @Nullable Map<String, PageLibrary> inPage, Set<String> targets) {
    LibraryTree tree = new LibraryTree(graph, inPage, targets);
    // One that the project lists is opened at the top, where a reader looks for it.
    tree.opened.addAll(graph.roots().keySet());
    tree.add(graph.roots().keySet(), "");
    if (targets.isEmpty()) {
      int count = graph.nodes().size();
      tree.lines.add(
          count
              + (count == 1 ? " library" : " libraries")
              + (inPage == null
                  ? ""
                  : "; "
                      + inPage.size()
                      + " in the page, "
                      + Units.bytes(inPage.values().stream().mapToLong(PageLibrary::bytes).sum())));
    }
    return tree.lines;
  }

  private List<String> visible(Collection<String> keys) {
    return keys.stream()
        .filter(shown::contains)
        .filter(key -> !isForOnePlatform(key) || !targets.isEmpty())
        .toList();
  }

  private boolean isForOnePlatform(String key) {
    Lock.Entry entry = graph.node(key).locked();
    return entry != null
        && entry.isNative()
        && !graph.roots().containsKey(key)
        && (inPage == null || !inPage.containsKey(key));
  }

  private void add(Collection<String> keys, String indent) {
    List<String> level = visible(keys);
    for (String key : level) {
      LibraryGraph.Node node = graph.node(key);
      boolean isLast = key.equals(level.get(level.size() - 1));
      boolean isFirst = indent.isEmpty() || opened.add(key);
      long natives = node.needs().stream().filter(this::isForOnePlatform).count();
      List<String> notes = new ArrayList<>();
      if (indent.isEmpty() && Boolean.TRUE.equals(graph.roots().get(key))) {
        notes.add(node.jar() != null ? "test" : "dev");
      }
      if (node.jar() != null) {
        notes.add("from Maven");
      } else if (node.locked() == null) {
        notes.add("not locked");
      }
      if (isFirst && natives > 0 && targets.isEmpty()) {
        notes.add("with " + natives + " for single platforms");
      }
      if (!isFirst && !visible(node.needs()).isEmpty()) {
        notes.add("expanded elsewhere");
      }
      lines.add(
          SafeText.printable(
              indent
                  + (isLast ? "\\- " : "+- ")
                  + (node.name() + " " + node.version()).strip()
                  + size(key)
                  + (notes.isEmpty() ? "" : "  (" + String.join(", ", notes) + ")")));
      if (isFirst) {
        add(node.needs(), indent + (isLast ? "   " : "|  "));
      }
    }
  }

  private String size(String key) {
    PageLibrary library = inPage == null ? null : inPage.get(key);
    if (library == null) {
      return "";
    }
    return "  "
        + (library.bytes() == 0
            ? ""
            : Units.bytes(library.bytes()) + (library.isInStyles() ? ", and " : ""))
        + (library.isInStyles() ? "compiled into the CSS" : "");
  }
}
