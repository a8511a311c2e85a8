package dev.packager.project;

import dev.packager.model.Alias;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.store.FileNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The aliases of the POM, the config, its plugins and {@code package.json}, in that order. */
record AliasReader(Layout layout, AppOptions options, AppConfig config) {
  List<Alias> ofPom() {
    List<Alias> aliases = new ArrayList<>();
    options
        .aliases()
        .forEach(
            (find, to) ->
                aliases.add(
                    new Alias(
                        find, false, to.startsWith(".") ? origin(to) : to, to.startsWith("."))));
    return aliases;
  }

  private String origin(String fromApp) {
    String path = FileNames.follow(layout.origin(layout.app()), fromApp);
    return (path.isEmpty() ? "." : path) + (fromApp.endsWith("/") ? "/" : "");
  }

  List<Alias> all(Plugins plugins, Map<String, Object> manifest) {
    List<Alias> aliases = ofPom();
    for (Object each : Json.asList(config.get("aliases"))) {
      Map<String, Object> fields = Json.asMap(each);
      String find = Json.asString(fields.get("find"), "");
      if (!options.aliases().containsKey(find)) {
        Alias alias =
            new Alias(
                find,
                Boolean.TRUE.equals(fields.get("isPattern")),
                config.known(
                    Json.asString(fields.get("replacement"), ""), "the alias " + find, "<aliases>"),
                Boolean.TRUE.equals(fields.get("isPath")));
        try {
          alias.apply("");
          aliases.add(alias);
        } catch (PatternSyntaxException e) {
          config
              .problems()
              .add(
                  Diagnostic.error(
                          "cannot read the alias /" + find + "/: " + e.getDescription(),
                          "Write it as a string, or as a simpler pattern.")
                      .in(config.file()));
        }
      }
    }
    aliases.addAll(plugins.aliases);
    Json.asMap(manifest.get("imports"))
        .forEach(
            (name, target) -> {
              String path =
                  Json.asString(
                      target,
                      Json.asString(
                          Json.asMap(target)
                              .getOrDefault("browser", Json.asMap(target).get("default")),
                          ""));
              if (!path.isEmpty()) {
                aliases.add(
                    new Alias(
                        "^" + Pattern.quote(name).replace("*", "\\E(.+)\\Q") + "$",
                        true,
                        (path.startsWith(".") ? origin(path) : path).replace("*", "$1"),
                        path.startsWith(".")));
              }
            });
    return aliases;
  }
}
