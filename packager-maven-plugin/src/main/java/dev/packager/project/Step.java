package dev.packager.project;

import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.codehaus.plexus.util.cli.CommandLineUtils;
import org.jspecify.annotations.Nullable;

/**
 * One command of a script in {@code package.json}.
 *
 * @param script the name of the script that has it
 * @param variables those that are set for it alone
 * @param words the tool and its arguments; or only the whole line, if it needs a shell
 */
public record Step(
    String script, Map<String, String> variables, List<String> words, boolean needsShell) {
  private static final Pattern PIECE = Pattern.compile("\"[^\"]*+\"|'[^']*+'|&&|(?s:.)");
  private static final Pattern FOR_A_SHELL =
      Pattern.compile("[|;&<>()\"'\\n#]|''|\"\"|(?s:(?!').*[$`\\\\].*|.+\\t.*)");
  private static final Pattern VARIABLE = Pattern.compile("(?s)([A-Za-z_]\\w*)=(.*)");

  /** The commands between a line's {@code &&}. A line with any other shell syntax stays whole. */
  public static List<Step> of(String script, String line) {
    List<StringBuilder> commands = new ArrayList<>(List.of(new StringBuilder()));
    for (Matcher piece = PIECE.matcher(line); piece.find(); ) {
      if (piece.group().equals("&&")) {
        commands.add(new StringBuilder());
      } else if (FOR_A_SHELL.matcher(piece.group()).matches()) {
        return List.of(new Step(script, Map.of(), List.of(line), true));
      } else {
        commands.get(commands.size() - 1).append(piece.group());
      }
    }
    return commands.stream()
        .map(command -> simple(script, command.toString()))
        .filter(step -> !step.words.isEmpty())
        .toList();
  }

  private static Step simple(String script, String command) {
    List<String> words = new ArrayList<>(split(command));
    Map<String, String> variables = new LinkedHashMap<>();
    while (words.size() > 1) {
      Matcher variable = VARIABLE.matcher(words.get(0));
      if (variable.matches()) {
        variables.put(variable.group(1), variable.group(2));
      } else if (!words.get(0).matches("cross-env|env|npx")) {
        break;
      }
      words.remove(0);
    }
    if (!words.isEmpty()) {
      words.set(0, words.get(0).replaceFirst("^(\\./)?node_modules/\\.bin/", ""));
    }
    return new Step(script, variables, List.copyOf(words), false);
  }

  /** The words of a command, in which quotes hold spaces together. */
  public static List<String> split(String command) {
    try {
      return List.of(CommandLineUtils.translateCommandline(command.replace('\t', ' ')));
    } catch (Exception unbalanced) {
      throw new PackagerException(
          SafeText.quote(command) + " has a quote that is not closed", "Close it.");
    }
  }

  /** Whether it starts with these words, as {@code vite --mode x build} does with "vite build". */
  public boolean runs(String command) {
    List<String> wanted = List.of(command.split(" "));
    return !needsShell && words.get(0).equals(wanted.get(0)) && words.containsAll(wanted);
  }

  /** The last value of a flag that has these names, or null. */
  public @Nullable String flag(String... names) {
    String value = null;
    for (int i = 1; i < words.size(); i++) {
      for (String name : names) {
        if (words.get(i).startsWith(name + "=")) {
          value = words.get(i).substring(name.length() + 1);
        } else if (words.get(i).equals(name) && i + 1 < words.size()) {
          value = words.get(i + 1);
        }
      }
    }
    return value;
  }

  @Override
  public String toString() {
    return SafeText.printable(String.join(" ", words));
  }
}
