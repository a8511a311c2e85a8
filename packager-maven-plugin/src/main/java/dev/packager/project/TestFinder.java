package dev.packager.project;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Finds the tests that are written for Vitest or Jest, most of which lie beside the sources. */
public final class TestFinder {
  private static final Pattern CODE = Pattern.compile("(?<!\\.d)\\.[cm]?[jt]sx?$");
  private static final Pattern NAMED = Pattern.compile("\\.(test|spec)\\.\\w+$");
  private static final Pattern MAY_BE_TEST =
      Pattern.compile("(^|/)(__tests__/|(test|spec)\\.\\w+$)");
  private static final Pattern DECLARES =
      Pattern.compile("(?<![.\\w$])(describe|suite|it|test)(\\.\\w+)*\\s*[(`]");
  private static final Pattern EXPORTS =
      Pattern.compile("(?m)^(export\\s+(?!\\{\\s*})|module\\.exports)");
  private static final Pattern IMPORTS = Pattern.compile("[\"'](vitest|@jest/globals)[\"']");

  /** End-to-end tests have a runner of their own, and a running server. */
  private static final Pattern OTHER_RUNNER =
      Pattern.compile(
          "[\"']@playwright/test[\"']|(?m)^\\s*cy\\.(visit|mount|get|contains|intercept|request)\\(");

  private final Layout layout;
  private final App app;
  private final SortedMap<String, Path> files;

  public TestFinder(Layout layout, App app) {
    this.layout = layout;
    this.app = app;
    boolean isInSrc = app.conventions().has(Rule.REACT_SCRIPTS);
    Path folder =
        !app.isApp() ? layout.sources() : isInSrc ? layout.app().resolve("src") : layout.app();
    files = ProjectFiles.matching(layout, List.of(folder, layout.tests()), CODE);
    files.values().removeIf(file -> file.startsWith(layout.buildDirectory()));
  }

  /** Whether a file of the test folder is not for Mocha. */
  public static boolean importsVitest(String text) {
    return IMPORTS.matcher(text).find();
  }

  /**
   * Paths from the POM's folder.
   *
   * @param passedOver what lies or is named as a test does, with the reason that it is none of ours
   */
  public record Found(List<String> tests, Map<String, String> passedOver) {}

  public Found find() {
    List<Pattern> include = patterns("include");
    List<Pattern> exclude = patterns("exclude");
    Found found = new Found(new ArrayList<>(), new TreeMap<>());
    files.forEach(
        (origin, file) -> {
          String path = PackagePaths.relative(app.conventions().root(), origin);
          boolean isInTests = file.startsWith(layout.tests());
          boolean isNamed = include.isEmpty() ? NAMED.matcher(path).find() : fits(include, path);
          boolean mayBeTest =
              isInTests
                  ? importsVitest(text(file))
                  : isNamed || (include.isEmpty() && MAY_BE_TEST.matcher(path).find());
          if (!mayBeTest || fits(exclude, path)) {
            return;
          }
          String text = text(file);
          if (include.isEmpty() && OTHER_RUNNER.matcher(text).find()) {
            found.passedOver().put(origin, "it is for Playwright or Cypress");
          } else if (isNamed || (DECLARES.matcher(text).find() && !EXPORTS.matcher(text).find())) {
            found.tests().add(origin);
          } else {
            found
                .passedOver()
                .put(origin, "it looks like a helper; if it is a test, put .test in its name");
          }
        });
    return found;
  }

  private static String text(Path file) {
    return new String(Content.of(file).bytes(), ISO_8859_1);
  }

  private static boolean fits(List<Pattern> patterns, String path) {
    return patterns.stream().anyMatch(pattern -> pattern.matcher(path).find());
  }

  private List<Pattern> patterns(String option) {
    try {
      return Json.asList(app.tests().get(option)).stream()
          .map(each -> Pattern.compile(String.valueOf(each)))
          .toList();
    } catch (PatternSyntaxException e) {
      throw new PackagerException(
          Diagnostic.error(
                  "cannot read test." + option + ": " + e.getDescription(),
                  "Write simpler patterns.")
              .in(configFile()));
    }
  }

  private String configFile() {
    return Json.asString(app.tests().get("file"), "");
  }

  /**
   * What runs before each test file: paths from the POM's folder that start with a dot, or
   * libraries.
   */
  public List<String> setup() {
    List<String> setup =
        new ArrayList<>(
            Json.asList(app.tests().get("setupFiles")).stream().map(String::valueOf).toList());
    if (setup.isEmpty()) {
      String usual =
          layout.origin(
              (app.isApp() ? layout.app().resolve("src") : layout.sources()).resolve("setupTests"));
      files.keySet().stream()
          .filter(origin -> PackagePaths.withoutExtension(origin).equals(usual))
          .forEach(origin -> setup.add("./" + origin));
    }
    return setup;
  }

  /** What the project says to its own runner, and we do not follow. */
  public List<Diagnostic> warnings() {
    List<Diagnostic> warnings = new ArrayList<>();
    for (Object name : Json.asList(app.tests().get("unapplied"))) {
      warnings.add(
          AppConfig.unapplied(String.valueOf(name))
              .in(
                  String.valueOf(name).startsWith("jest.")
                      ? layout.origin(layout.app().resolve("package.json"))
                      : configFile()));
    }
    Path jest = ConfigFiles.jest(layout.app());
    if (jest != null) {
      warnings.add(
          Diagnostic.warning(
                  "this Jest config is not read",
                  "Name any set-up files under \"jest\" in package.json, or import them in src/setupTests.")
              .unsupported()
              .in(layout.origin(jest)));
    }
    return warnings;
  }
}
