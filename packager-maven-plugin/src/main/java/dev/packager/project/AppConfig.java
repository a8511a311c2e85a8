package dev.packager.project;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.SafeText;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What running an app's config files has given.
 *
 * @param file the config's path, for messages
 * @param problems collects what is to be said of it
 */
record AppConfig(String file, Map<String, Object> values, List<Diagnostic> problems) {
  /**
   * Marks a value that a stand-in gave, as in {@code config/stand-in.ts}, also once or twice
   * quoted.
   */
  private static final Pattern UNKNOWN = Pattern.compile("(?:\\x01|\\\\u0001)packager:(\\S+)");

  @Nullable Object get(String key) {
    return values.get(key);
  }

  /** The value, after an error if the config computed it with a module that we do not run. */
  String known(String value, String what, String parameter) {
    Matcher unknown = UNKNOWN.matcher(value);
    if (unknown.find()) {
      problems.add(
          Diagnostic.error(
                  what
                      + " comes from "
                      + unknown.group(1).replace('-', ' ')
                      + ", which Packager does not run",
                  "Set its value in the POM's " + parameter + ", which overrides the config.")
              .unsupported()
              .in(file));
      return "/";
    }
    return value;
  }

  void warnOfWhatIsLeftOut() {
    for (Object name : Json.asList(get("withheld"))) {
      problems.add(
          Diagnostic.warning(
                  "it reads the variable "
                      + name
                      + ", which is unset here: Packager hides environment variables from the config, so that no secret reaches the page",
                  "To pass it on, name it in the POM: <env><"
                      + name
                      + ">${env."
                      + name
                      + "}</"
                      + name
                      + "></env>")
              .in(file));
    }
    List<String> leftOut = Json.asList(get("leftOut")).stream().map(String::valueOf).toList();
    if (!leftOut.isEmpty()) {
      problems.add(
          Diagnostic.warning(
                  "process.env in define leaves out the variables that are not public: "
                      + String.join(", ", leftOut),
                  "If the page needs one and it is not a secret, set it in the POM's <env>.")
              .in(file));
    }
    unknown(get("keys"), AllowList.CONFIG_KEY)
        .forEach(key -> problems.add(unapplied(key).in(file)));
    if (get("madeBy") instanceof String module) {
      problems.add(
          Diagnostic.warning(
                  "the config is made by " + SafeText.printable(module) + ", which is not run",
                  Diagnostic.USE_NODE)
              .unsupported()
              .in(file));
    }
  }

  /**
   * Those of the keys, as {@code config/keys.ts} lists them, that the list lacks; without values.
   */
  static List<String> unknown(@Nullable Object keys, AllowList list) {
    return Json.asList(keys).stream()
        .map(String::valueOf)
        .filter(key -> !list.allows(key))
        .map(key -> key.replaceFirst("(?s)=.*", ""))
        .distinct()
        .toList();
  }

  static Diagnostic unapplied(String option) {
    return Diagnostic.warning(
            "the option " + SafeText.printable(option) + " is not applied", Diagnostic.USE_NODE)
        .unsupported();
  }
}
