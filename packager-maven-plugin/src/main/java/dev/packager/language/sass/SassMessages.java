package dev.packager.language.sass;

import com.sass_lang.embedded_protocol.LogEventType;
import com.sass_lang.embedded_protocol.OutboundMessage;
import com.sass_lang.embedded_protocol.SourceSpan;
import dev.packager.language.ProjectView;
import dev.packager.model.Diagnostic;
import dev.packager.model.SourceFile;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Puts what Sass says of one sheet at its place in the user's files.
 *
 * @param path where the sheet is
 * @param prelude how many lines of {@code additionalData} stand before its own
 */
record SassMessages(ProjectView project, SourceFile file, String path, int prelude) {
  private static final Pattern FRAME = Pattern.compile("(?m)^(packager:\\S+) (\\d+):(\\d+)");

  Diagnostic error(OutboundMessage.CompileResponse.CompileFailure failure) {
    String remedy =
        failure.getMessage().startsWith("Can't find stylesheet")
            ? "Correct the path. If it is an npm library, add it with mvn packager:add."
            : "Correct the Sass here.";
    Diagnostic error = at(Diagnostic.error(failure.getMessage(), remedy), failure.getSpan());
    Diagnostic cause =
        isInLibrary(failure.getSpan()) ? ownFrame(error, failure.getStackTrace()) : null;
    return cause == null
        ? error
        : cause.withRemedy(
            "It arose at "
                + error.file()
                + ":"
                + error.line()
                + ". Check what this style sheet passes to that library.");
  }

  /** Null for what a library has to mend, and for the deprecations that the project silences. */
  @Nullable Diagnostic warning(OutboundMessage.LogEvent event, List<Object> silenced) {
    String[] paragraphs = event.getMessage().strip().split("\n\n", 2);
    Diagnostic warning =
        Diagnostic.warning(
            paragraphs[0], paragraphs.length > 1 ? paragraphs[1].replace("\n\n", "\n") : "");
    if (event.getType() == LogEventType.DEPRECATION_WARNING
        && silenced.contains(event.getDeprecationType())) {
      return null;
    }
    if (event.hasSpan()) {
      return isInLibrary(event.getSpan()) ? null : at(warning, event.getSpan());
    }
    Matcher first = FRAME.matcher(event.getStackTrace());
    boolean isLibrarys =
        !first.find() || ProjectView.isInLibrary(SassImporter.path(first.group(1)));
    return isLibrarys && event.getMessage().contains("deprecat")
        ? null
        : ownFrame(warning, event.getStackTrace());
  }

  private static boolean isInLibrary(SourceSpan span) {
    return ProjectView.isInLibrary(SassImporter.path(span.getUrl()));
  }

  private @Nullable Diagnostic ownFrame(Diagnostic problem, String trace) {
    for (Matcher frame = FRAME.matcher(trace); frame.find(); ) {
      String place = SassImporter.path(frame.group(1));
      if (!ProjectView.isInLibrary(place)) {
        return at(
            problem, place, Integer.parseInt(frame.group(2)), Integer.parseInt(frame.group(3)));
      }
    }
    return null;
  }

  private Diagnostic at(Diagnostic problem, SourceSpan span) {
    return at(
        problem,
        SassImporter.path(span.getUrl()),
        span.getStart().getLine() + 1,
        span.getStart().getColumn() + 1);
  }

  private Diagnostic at(Diagnostic problem, String place, int line, int column) {
    SourceFile source = Objects.requireNonNullElse(project.read(place), file);
    if (place.equals(path) && line <= prelude) {
      return problem
          .withRemedy(
              "It is in the additionalData of Vite's config, which goes before this style sheet. "
                  + problem.remedy())
          .in(source.origin());
    }
    return problem.at(
        source.origin(), source.text(), place.equals(path) ? line - prelude : line, column);
  }
}
