package dev.packager.load;

import java.util.Set;
import java.util.TreeSet;

/** A specifier, taken apart at its question mark, as in {@code ./a.txt?raw}. */
public record Query(String path, Set<String> words) {
  /** The last three are in code of our own making. */
  private static final Set<String> KNOWN =
      Set.of(
          "raw",
          "url",
          "inline",
          "no-inline",
          "worker",
          "sharedworker",
          "react",
          "located",
          "sheet",
          "classes");

  /** They only get round a cache. */
  private static final Set<String> IDLE = Set.of("", "v", "t", "used", "import");

  public static Query of(String specifier) {
    int mark = specifier.indexOf('?');
    if (mark < 0 || ImportResolver.isUrl(specifier)) {
      return new Query(specifier, Set.of());
    }
    Set<String> words = new TreeSet<>();
    for (String pair : specifier.substring(mark + 1).split("&")) {
      words.add(pair.replaceFirst("(?s)=.*", ""));
    }
    words.removeAll(IDLE);
    return new Query(specifier.substring(0, mark), words);
  }

  public boolean has(String word) {
    return words.contains(word);
  }

  public boolean isKnown() {
    return KNOWN.containsAll(words);
  }

  public boolean isWorker() {
    return has("worker") || has("sharedworker");
  }

  /** Whether it asks for the file's bytes, whatever language they are in. */
  public boolean wantsFile() {
    return !words.isEmpty() && !isWorker();
  }
}
