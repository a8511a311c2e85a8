package dev.packager.testrun;

import dev.packager.model.Content;
import dev.packager.model.Html;
import dev.packager.model.PackagerException;
import dev.packager.store.AtomicFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Writes one XML file a module, in Surefire's form, for CI servers to read. */
final class JunitReports {
  private JunitReports() {}

  static void write(Map<String, List<TestResult>> byModule, Path folder) {
    Set<String> taken = new HashSet<>();
    byModule.forEach(
        (module, results) -> {
          String name = module.replace('/', '.');
          String base = "TEST-" + name.replaceAll("[^A-Za-z0-9._-]", "_");
          String file = base;
          for (int n = 2; !taken.add(file.toLowerCase(Locale.ROOT)); n++) {
            file = base + "-" + n;
          }
          Path path = folder.resolve(file + ".xml");
          try {
            AtomicFiles.write(path, Content.of(xml(name, results)));
          } catch (IOException e) {
            throw PackagerException.cannot("write " + path, e);
          }
        });
  }

  static String xml(String name, List<TestResult> results) {
    Tally tally = Tally.of(results);
    StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite");
    xml.append(attribute("name", name))
        .append(attribute("time", Tally.seconds(tally.millis())))
        .append(attribute("tests", tally.tests()))
        .append(attribute("errors", tally.errors()))
        .append(attribute("skipped", tally.skipped()))
        .append(attribute("failures", tally.failures()))
        .append(">\n");
    for (TestResult result : results) {
      xml.append("  <testcase")
          .append(attribute("name", result.title()))
          .append(attribute("classname", name))
          .append(attribute("time", Tally.seconds(result.millis())));
      String details = details(result);
      xml.append(details.isEmpty() ? "/>\n" : ">\n" + details + "  </testcase>\n");
    }
    return xml.append("</testsuite>\n").toString();
  }

  private static String details(TestResult result) {
    StringBuilder xml = new StringBuilder();
    TestResult.Problem problem = result.problem();
    if (problem != null) {
      String tag = problem.isAssertion() ? "failure" : "error";
      xml.append(
              "    <"
                  + tag
                  + attribute("message", problem.message())
                  + attribute("type", problem.type()))
          .append(">" + escape(problem.trace()) + "</" + tag + ">\n");
    } else if (result.skipped()) {
      xml.append("    <skipped/>\n");
    }
    if (!result.output().isEmpty()) {
      xml.append("    <system-out>" + escape(result.output()) + "</system-out>\n");
    }
    return xml.toString();
  }

  private static String attribute(String name, Object value) {
    return " "
        + name
        + "=\""
        + escape(value.toString()).replace("\n", "&#10;").replace("\t", "&#9;")
        + "\"";
  }

  /** XML cannot hold most control characters or half a surrogate pair, even as references. */
  private static String escape(String text) {
    StringBuilder legal = new StringBuilder();
    for (int c : Html.escape(text).replace("\r", "&#13;").codePoints().toArray()) {
      if (c == '\n'
          || c == '\t'
          || (c >= ' ' && c < 0xD800)
          || (c >= 0xE000 && c < 0xFFFE)
          || c > 0xFFFF) {
        legal.appendCodePoint(c);
      } else {
        legal.append("\\u").append(HexFormat.of().toHexDigits((char) c));
      }
    }
    return legal.toString();
  }
}
