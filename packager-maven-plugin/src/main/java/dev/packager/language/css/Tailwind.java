package dev.packager.language.css;

import dev.packager.language.ProjectView;
import dev.packager.language.Translation;
import dev.packager.language.host.FileFinder;
import dev.packager.language.host.NodeHost;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.Releases;
import dev.packager.model.SourceFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tailwind CSS 3 or 4: the project's own, else our default. */
public final class Tailwind {
  public static final String NAME = "tailwindcss";

  private static final String PASSED = "/\\*.*?\\*/|" + StyleReferences.STRING;

  /** What no other tool reads, and which works with no config. */
  private static final String CALL =
      "@(?:import\\s+(?:url\\()?[\"']tailwindcss|reference\\s+[\"'])";

  private static final Pattern CALLED = Pattern.compile("(?s)(" + CALL + ")|" + PASSED);
  private static final Pattern USED =
      Pattern.compile(
          "(?s)("
              + CALL
              + "|@(?:tailwind|apply(?!\\s+--)|theme|utility|(?:custom-)?variant|plugin|config|source|screen)\\b"
              + "|(?<![\\w-])(?:theme|screen|--theme|--spacing|--alpha)\\()|"
              + PASSED);

  private final NodeHost host;

  public Tailwind(NodeHost host) {
    this.host = host;
  }

  /** Whether the CSS has a rule or a function of Tailwind's. */
  public static boolean isUsedIn(String css) {
    return has(USED, css);
  }

  /** Whether the CSS imports Tailwind, which then runs even if the project does not list it. */
  public static boolean isCalledIn(String css) {
    return has(CALLED, css);
  }

  private static boolean has(Pattern pattern, String css) {
    return pattern.matcher(css).results().anyMatch(found -> found.group(1) != null);
  }

  public static boolean isVersion3(ProjectView project) {
    String version = project.version(NAME);
    return version != null && Releases.compare(version, "4") < 0;
  }

  /** What Tailwind makes of the CSS; null if it has nothing to do there. */
  @Nullable Translation apply(String css, SourceFile file, ProjectView project) {
    CssRebaser rebaser = new CssRebaser(project);
    boolean isNeeded =
        isUsedIn(css)
            ? isCalledIn(css) || project.version(NAME) != null
            : project.lists(NAME)
                && rebaser.reached(css, project.location()).values().stream()
                    .anyMatch(sheet -> isUsedIn(sheet.text()));
    if (!isNeeded) {
      return null;
    }
    boolean isOld = isVersion3(project);
    String compiler = new FileFinder(project, FileFinder.Kind.SCRIPT).find(project.app(), NAME);
    if (compiler == null
        || Releases.compare(Objects.toString(project.version(NAME), "4"), "3") < 0) {
      throw new PackagerException(
          Diagnostic.error(
                  "Packager cannot run " + NAME + " " + project.version(NAME),
                  "Upgrade it to version 3 or later.")
              .unsupported()
              .in(file.origin()));
    }
    NodeHost.Call call =
        new NodeHost.Call(
            "Tailwind", isOld ? "tailwind3" : "tailwind4", compiler, "Correct the style sheet.");
    String text = isOld ? rebaser.inlined(css, project.location()) : css;
    try {
      return NodeHost.translation(
          host.run(call, file, project, "text", text, "options", project.options("tailwind")),
          file,
          project);
    } catch (PackagerException e) {
      List<SourceFile> places = new ArrayList<>(List.of(file));
      places.addAll(rebaser.reached(css, project.location()).values());
      throw new PackagerException(
          e.diagnostics().stream().map(each -> placed(each, places)).toList());
    }
  }

  /** Tailwind gives no place, but it quotes what it rejects. */
  private static Diagnostic placed(Diagnostic problem, List<SourceFile> places) {
    Matcher quoted = Pattern.compile("[`']([^`'\\n]+)[`']").matcher(problem.message());
    if (problem.line() == 0 && problem.file().equals(places.get(0).origin()) && quoted.find()) {
      Pattern word = Pattern.compile("(?<![\\w-])" + Pattern.quote(quoted.group(1)) + "(?![\\w-])");
      for (SourceFile place : places) {
        Matcher found = word.matcher(place.text());
        if (found.find(Math.max(0, place.text().indexOf("<style")))) {
          return problem.at(place.origin(), place.text(), found.start());
        }
      }
    }
    return problem;
  }
}
