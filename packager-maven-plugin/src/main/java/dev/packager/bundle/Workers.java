package dev.packager.bundle;

import static java.util.Objects.requireNonNull;

import dev.packager.model.PackagerException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** The scripts of workers, each of which is a bundle of its own. */
final class Workers {
  private final UnaryOperator<String> bundle;
  private final Map<String, String> scripts = new TreeMap<>();
  private final Deque<String> running = new ArrayDeque<>();

  /** Takes the way from a module's key to the path of its bundle. */
  Workers(UnaryOperator<String> bundle) {
    this.bundle = bundle;
  }

  Collection<String> scripts() {
    return scripts.values();
  }

  /** The path of the script that runs a module in a worker; empty inside that script itself. */
  String script(String key) {
    if (key.equals(running.peek())) {
      return "";
    }
    if (running.contains(key)) {
      throw new PackagerException(
          "the workers "
              + key
              + " and "
              + running.peek()
              + " start each other, so neither script can be named by its hash",
          "Start one of them from the page.");
    }
    if (!scripts.containsKey(key)) {
      running.push(key);
      scripts.put(key, bundle.apply(key));
      running.pop();
    }
    return requireNonNull(scripts.get(key));
  }
}
