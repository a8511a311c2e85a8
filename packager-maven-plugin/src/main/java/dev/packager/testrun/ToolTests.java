package dev.packager.testrun;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.store.FileNames;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses tests for a project's own runner, and reports what it has found as Surefire does. */
public final class ToolTests {
  private static final Pattern TYPE =
      Pattern.compile("(?s)(\\w*(?:Error|Exception))(?: \\[\\w+])?: (.*)");

  private final TestOptions options;
  private final Path app;
  private final Log log;
  private final Map<String, List<TestResult>> byModule = new TreeMap<>();
  private final Map<String, String> files = new HashMap<>();
  private @Nullable PackagerException failure;
  private boolean hasRunUnreported;

  /**
   * What one run of the runner is to cover.
   *
   * @param files from the app's folder; none for all
   * @param titles a regular expression for a test's full title; empty for all
   */
  public record Selection(List<String> files, String titles) {}

  public ToolTests(TestOptions options, Path app, Log log) {
    this.options = options;
    this.app = app;
    this.log = log;
  }

  /**
   * The runs that {@code -Dtest} asks for. Takes what may be tests, by their paths from the app's
   * folder.
   */
  public List<Selection> select(List<String> candidates) {
    if (options.filter().isEmpty()) {
      return List.of(new Selection(List.of(), ""));
    }
    Map<String, String> byKey = new TreeMap<>();
    candidates.forEach(
        file ->
            byKey.put(
                "./"
                    + (byKey.containsKey("./" + PackagePaths.withoutExtension(file))
                        ? file
                        : PackagePaths.withoutExtension(file)),
                file));
    List<TestModule> all =
        byKey.keySet().stream().map(key -> new TestModule(key, List.of(), List.of())).toList();
    Map<String, List<String>> byTitles = new TreeMap<>();
    for (TestModule module :
        new TestFilter(options.filter()).select(all, key -> shown(app.resolve(byKey.get(key))))) {
      String titles =
          (module.exclude().isEmpty() ? "" : "^(?!" + anyOf(module.exclude()) + ")")
              + (module.include().isEmpty() ? "" : anyOf(module.include()));
      byTitles
          .computeIfAbsent(titles, same -> new ArrayList<>())
          .add(requireNonNull(byKey.get(module.key())));
    }
    return byTitles.entrySet().stream()
        .map(
            run ->
                new Selection(
                    !run.getKey().isEmpty() && run.getValue().size() == candidates.size()
                        ? List.of()
                        : run.getValue(),
                    run.getKey()))
        .toList();
  }

  /** A full title is the titles of the suites and of the test, with spaces between. */
  private static String anyOf(List<String> titles) {
    return "(?:^|.* )(?:"
        + titles.stream()
            .map(title -> title.substring(1, title.length() - 1))
            .collect(Collectors.joining("|"))
        + ")(?:$| )";
  }

  private String shown(Path file) {
    try {
      return FileNames.relative(options.base().toRealPath(), file.toRealPath());
    } catch (IOException e) {
      return FileNames.relative(options.base(), file);
    }
  }

  /**
   * Takes in one run.
   *
   * @param report in Jest's JSON, which Vitest writes too; it need not exist
   * @param failed null if the script has succeeded
   */
  public void add(Path report, Selection selection, @Nullable PackagerException failed) {
    failure = failed == null ? failure : failed;
    Object json;
    try (InputStream in = Files.newInputStream(report)) {
      json = Json.read(in);
    } catch (IOException e) {
      hasRunUnreported = true;
      return;
    }
    for (Object each : Json.asList(Json.asMap(json).get("testResults"))) {
      Map<String, Object> suite = Json.asMap(each);
      String file = shown(Path.of(Json.asString(suite.get("name"), "")));
      String module =
          files.containsKey(PackagePaths.withoutExtension(file))
                  && !file.equals(files.get(PackagePaths.withoutExtension(file)))
              ? file
              : PackagePaths.withoutExtension(file);
      files.put(module, file);
      List<TestResult> results = new ArrayList<>();
      Json.asList(suite.get("assertionResults"))
          .forEach(test -> results.add(result(module, file, Json.asMap(test))));
      results.removeIf(result -> result.skipped() && !selection.titles().isEmpty());
      if ("failed".equals(suite.get("status")) && Tally.of(results).passed()) {
        results.add(
            new TestResult(
                module,
                "loading " + file,
                0,
                false,
                problem(file, "loading it", Json.asString(suite.get("message"), "")),
                ""));
      }
      if (!results.isEmpty()) {
        byModule.computeIfAbsent(module, same -> new ArrayList<>()).addAll(results);
      }
    }
  }

  private static TestResult result(String module, String file, Map<String, Object> test) {
    String title =
        Stream.concat(
                Json.asList(test.get("ancestorTitles")).stream(), Stream.of(test.get("title")))
            .map(String::valueOf)
            .collect(Collectors.joining(" "))
            .strip();
    String status = Json.asString(test.get("status"), "");
    String thrown =
        Json.asList(test.get("failureMessages")).stream()
            .map(String::valueOf)
            .collect(Collectors.joining("\n"));
    return new TestResult(
        module,
        title,
        test.get("duration") instanceof Number millis ? millis.longValue() : 0,
        !status.matches("passed|failed"),
        status.equals("failed") ? problem(file, title, thrown) : null,
        "");
  }

  private static TestResult.Problem problem(String file, String title, String thrown) {
    Map<Boolean, List<String>> lines =
        thrown
            .replaceAll("\\e\\[[\\d;]*m", "")
            .lines()
            .collect(Collectors.partitioningBy(line -> line.matches("\\s+at .*")));
    String text = String.join("\n", requireNonNull(lines.get(false))).strip();
    Matcher typed = TYPE.matcher(text);
    String message = typed.matches() ? typed.group(2) : text;
    // Jest's failed expectations are plain errors.
    String type =
        message.startsWith("expect(")
            ? "AssertionError"
            : typed.matches() ? typed.group(1) : "Error";
    List<String> frames =
        requireNonNull(lines.get(true)).stream()
            .filter(frame -> !frame.matches(".*(node_modules|node:|<anonymous>\\)).*"))
            .map(frame -> frame.strip().substring("at ".length()))
            .toList();
    return new TestResult.Problem(
        type,
        message,
        Diagnostic.error(title + ": " + message.lines().findFirst().orElse(""), "").in(file),
        frames);
  }

  /**
   * Throws if the script has failed, unless the options say to ignore that. Takes whether other
   * tests follow.
   */
  public void report(boolean hasOthers) {
    if (!byModule.isEmpty()) {
      JunitReports.write(byModule, options.reportsDirectory());
      TestSummary.log(byModule, module -> files.getOrDefault(module, module), log);
    } else if (failure == null && !hasRunUnreported && !hasOthers) {
      Tests.reportNone(options, log);
    }
    if (byModule.values().stream().anyMatch(results -> !Tally.of(results).passed())) {
      failure =
          new PackagerException(
              "There are test failures.", "The reports are in " + options.reportsDirectory());
    }
    if (failure != null && !options.ignoreFailures()) {
      throw failure;
    } else if (failure != null) {
      failure.diagnostics().forEach(log::report);
    }
  }
}
