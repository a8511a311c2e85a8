package dev.packager.project;

import dev.packager.model.Constants;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.SafeText;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The POM's and the config's variables and defines to constants. The POM's win. */
record ConstantsReader(AppOptions options, AppConfig config) {
  Constants read() {
    SortedMap<String, String> meta = asCode(Json.asMap(config.get("meta")));
    boolean isProduction = options.mode().nodeEnv().equals("production");
    meta.putAll(
        Map.of(
            "MODE",
            Json.text(options.mode().name()),
            "PROD",
            String.valueOf(isProduction),
            "DEV",
            String.valueOf(!isProduction),
            "SSR",
            "false"));
    SortedMap<String, String> define = new TreeMap<>();
    Json.asMap(config.get("define"))
        .forEach(
            (name, value) -> {
              if (!options.define().containsKey(name)
                  && name.matches("[A-Za-z_$][\\w$]*(\\.[A-Za-z_$][\\w$]*)*")) {
                define.put(name, config.known(String.valueOf(value), name, "<define>"));
              }
            });
    Json.asMap(config.get("leaks"))
        .forEach(
            (name, variable) -> {
              if (!options.define().containsKey(name)) {
                config
                    .problems()
                    .add(
                        Diagnostic.error(
                                name
                                    + " would publish "
                                    + variable
                                    + ", which is not a public variable of the .env files",
                                "If it is not a secret, set it in the POM's <env>, or start its name with VITE_.")
                            .in(config.file()));
              }
            });
    options.define().forEach((name, value) -> define.put(checkedName(name), asCode(value)));
    if (options.mode().isServing()) {
      // The development server's script puts it there.
      define.put(Constants.HOT, "require.hot");
    }
    // Code may also take the whole object.
    AppReader.startingWith("import.meta.env.", define)
        .forEach(
            (name, code) -> {
              if (code.matches("(?s)[-\\d\"{\\[].*|true|false|null")) {
                meta.put(name.substring("import.meta.env.".length()), code);
              }
            });
    return new Constants(
        meta, asCode(Json.asMap(config.get("process"))), define, options.mode().isTesting());
  }

  private String checkedName(String name) {
    if (!name.matches("[A-Za-z_$][\\w$]*(\\.[A-Za-z_$][\\w$]*)*")) {
      config
          .problems()
          .add(
              Diagnostic.error(
                      "<define> has "
                          + SafeText.quote(name)
                          + ", which is not a name in JavaScript",
                      "Write a name such as __VERSION__ or process.env.API.")
                  .in("pom.xml"));
    }
    return name;
  }

  private SortedMap<String, String> asCode(Map<String, Object> variables) {
    SortedMap<String, String> code = new TreeMap<>();
    variables.forEach((name, value) -> code.put(name, Json.text(value)));
    options.env().forEach((name, value) -> code.put(name, Json.text(value)));
    return code;
  }

  /** JSON and the names of globals are code, and any other text is a string. */
  private static String asCode(String value) {
    try {
      return value.matches("undefined|(globalThis|window|self)(\\.[A-Za-z_$][\\w$]*)*")
          ? value
          : Json.text(Json.parse(value));
    } catch (Json.SyntaxException e) {
      return Json.text(value);
    }
  }
}
