package dev.packager.project;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.TextDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The scripts of a {@code package.json}, and the libraries that it lists. */
public record PackageScripts(String file, Map<String, Object> manifest) {
  private static final int DEEPEST = 16;

  /** The app's; with no scripts if it has no {@code package.json}. */
  public static PackageScripts of(Layout layout) {
    Path file = layout.app().resolve("package.json");
    return in(file, layout.origin(file));
  }

  /** Takes a {@code package.json}, which need not exist, and its path in messages. */
  public static PackageScripts in(Path file, String shown) {
    String text = Files.exists(file) ? TextDecoder.read(file, shown) : "{}";
    try {
      return new PackageScripts(shown, Json.asMap(Json.parse(text)));
    } catch (Json.SyntaxException e) {
      throw new PackagerException(e.in(shown, text));
    }
  }

  public boolean lists(String library) {
    return Stream.of("dependencies", "devDependencies")
        .anyMatch(list -> Json.asMap(manifest.get(list)).containsKey(library));
  }

  /** A script's text; empty if there is none, or only npm's placeholder. */
  public String line(String name) {
    String line = Json.asString(Json.asMap(manifest.get("scripts")).get(name), "").strip();
    return line.contains("no test specified") ? "" : line;
  }

  /** The script that builds, or null. Takes the POM's choice. */
  public @Nullable String build(@Nullable String chosen) {
    return chosen != null
        ? named(chosen, "<buildScript>")
        : first("build", "build:prod", "build:production");
  }

  /** The script that runs the unit tests, or null. Takes the POM's choice. */
  public @Nullable String test(@Nullable String chosen) {
    boolean needsServer = line("test").matches("(?s).*(e2e|cypress|playwright).*");
    return chosen != null
        ? named(chosen, "<testScript>")
        : needsServer ? first("test:unit", "test") : first("test", "test:unit");
  }

  /** The script that starts the development server, or null. */
  public @Nullable String server() {
    return first("dev", "serve", "start");
  }

  /** A script that only starts Maven leads back to us, and so counts as none. */
  private @Nullable String first(String... names) {
    return Stream.of(names)
        .filter(name -> !line(name).isEmpty())
        .filter(
            name ->
                !steps(name).stream()
                    .allMatch(
                        step ->
                            step.words()
                                .get(0)
                                .matches("cd|(?s)(\\S*[/\\\\])?mvn[wd]?(\\.cmd)?(\\s.*)?")))
        .findFirst()
        .orElse(null);
  }

  /** The name, unless there is no such script. Takes the parameter that gave it. */
  public String named(String name, String parameter) {
    if (line(name).isEmpty() || name.startsWith("-")) {
      Set<String> names = Json.asMap(manifest.get("scripts")).keySet();
      throw new PackagerException(
          Diagnostic.error(
                  "there is no script " + SafeText.quote(name),
                  names.isEmpty()
                      ? "Add it under \"scripts\"."
                      : "Add it, or set "
                          + parameter
                          + " to one of: "
                          + SafeText.printable(String.join(", ", names))
                          + ".")
              .in(file));
    }
    return name;
  }

  /** All that a script runs, in order: with its pre and post scripts, and those that it calls. */
  public List<Step> steps(@Nullable String name) {
    return name == null ? List.of() : steps(name, Map.of(), List.of(), new ArrayList<>());
  }

  private List<Step> steps(
      String name, Map<String, String> variables, List<String> arguments, List<String> calling) {
    List<Step> all = new ArrayList<>();
    calling.add(name);
    for (String script : List.of("pre" + name, name, "post" + name)) {
      List<Step> own = Step.of(script, line(script));
      for (int i = 0; i < own.size(); i++) {
        Step step = own.get(i);
        Map<String, String> set = new LinkedHashMap<>(variables);
        set.putAll(step.variables());
        List<String> words = new ArrayList<>(step.words());
        if (script.equals(name) && i == own.size() - 1) {
          words.addAll(arguments);
        }
        List<List<String>> calls = step.needsShell() ? List.of() : calls(words);
        if (calls.isEmpty()
            || calling.size() > DEEPEST
            || calls.stream()
                .anyMatch(call -> line(call.get(0)).isEmpty() || calling.contains(call.get(0)))) {
          all.add(new Step(script, set, words, step.needsShell()));
        } else {
          calls.forEach(
              call -> all.addAll(steps(call.get(0), set, call.subList(1, call.size()), calling)));
        }
      }
    }
    calling.remove(name);
    return all;
  }

  /** The scripts that a command calls, each with its arguments; none if it is no such command. */
  private static List<List<String>> calls(List<String> words) {
    String tool = words.get(0);
    List<String> rest = new ArrayList<>(words.subList(1, words.size()));
    if (tool.matches("run-[ps]|npm-run-all2?")) {
      rest.removeIf(word -> word.matches("--|-[psl]|--(parallel|serial|sequential|print-label)"));
      return rest.stream().map(call -> List.of(call.replace(" {@}", "").split(" ", -1))).toList();
    }
    boolean saysRun = !rest.isEmpty() && rest.get(0).matches("run(-script)?");
    if (saysRun) {
      rest.remove(0);
    }
    // npm keeps the flags before -- for itself.
    boolean isCall =
        tool.equals("npm")
            ? (saysRun || rest.contains("test")) && (rest.size() == 1 || rest.indexOf("--") == 1)
            : tool.matches("yarn|pnpm|bun");
    rest.remove("--");
    return isCall && !rest.isEmpty() ? List.of(rest) : List.of();
  }
}
