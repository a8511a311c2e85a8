package dev.packager.node;

import dev.packager.model.SafeText;
import dev.packager.project.PackageScripts;
import dev.packager.project.Step;
import dev.packager.store.Fingerprint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A script or a tool to run, with what we add to it. */
public final class Call {
  final @Nullable String script;
  final List<String> words = new ArrayList<>();
  final Map<String, String> variables = new TreeMap<>();
  final Map<String, List<String>> arguments = new TreeMap<>();
  final Set<String> skipped = new TreeSet<>();

  private Call(@Nullable String script) {
    this.script = script;
  }

  /** A script of {@code package.json}. */
  public static Call script(String name) {
    return new Call(name);
  }

  /** A library's program, and its arguments. */
  public static Call tool(List<String> words) {
    return new Call(null).append(words);
  }

  /** Adds arguments to its end. */
  public Call append(List<String> more) {
    words.addAll(more);
    return this;
  }

  public Call set(String variable, String value) {
    variables.put(variable, value);
    return this;
  }

  /** Adds arguments to a command such as {@code vite build}, wherever it comes to run. */
  public Call give(String command, String... more) {
    arguments.computeIfAbsent(command, same -> new ArrayList<>()).addAll(List.of(more));
    return this;
  }

  /** Makes these commands do nothing, wherever they come to run. */
  public Call skip(Collection<String> commands) {
    skipped.addAll(commands);
    return this;
  }

  /** Its steps, as far as they can be read. */
  public List<Step> steps(PackageScripts scripts) {
    return script == null ? List.of(new Step("", Map.of(), words, false)) : scripts.steps(script);
  }

  /** Differs if anything does. */
  String fingerprint() {
    return Fingerprint.of(script, words, variables, arguments, skipped);
  }

  @Override
  public String toString() {
    return script == null
        ? SafeText.quote(String.join(" ", words))
        : "the script " + SafeText.quote(script);
  }
}
