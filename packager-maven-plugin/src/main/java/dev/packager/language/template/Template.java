package dev.packager.language.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.language.Language;
import dev.packager.language.Translation;
import dev.packager.language.host.HostedCompiler;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.Position;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Jadelet and Haml templates: to CoffeeScript, and from there to CommonJS. */
public record Template(HostedCompiler compiler, boolean haml, boolean older) implements Language {
  @Override
  public String version() {
    return (older ? "older " : "") + (haml ? "Haml, " : "Jadelet, ") + compiler.version();
  }

  @Override
  public Translation translate(SourceFile file, Siblings files) {
    TemplateProgram program = new TemplateProgram(TemplateParser.parse(file, haml, older));
    String code = program.code();
    Places places = new Places(program, lineStarts(code), lineStarts(file.text()));
    Translation result;
    try {
      result =
          compiler.run(
              "compileBare",
              new SourceFile(file.path(), file.origin(), code.getBytes(UTF_8), file.binary()),
              files,
              "Correct the CoffeeScript here.");
    } catch (PackagerException e) {
      Diagnostic problem = e.diagnostics().get(0);
      if (problem.line() == 0) {
        throw e;
      }
      Position at = places.origin(new Position(problem.line() - 1, problem.column() - 1));
      throw new PackagerException(
          problem.at(file.origin(), file.text(), at.line() + 1, at.column() + 1));
    }
    List<SourceMap.Segment> segments = new ArrayList<>();
    for (SourceMap.Segment segment : SourceMap.parse(result.mappings()).segments()) {
      segments.add(new SourceMap.Segment(segment.generated(), places.origin(segment.original())));
    }
    return new Translation(result.syntax(), result.code(), new SourceMap(segments).mappings());
  }

  private static int[] lineStarts(String text) {
    return IntStream.rangeClosed(0, text.length())
        .filter(at -> at == 0 || text.charAt(at - 1) == '\n')
        .toArray();
  }

  private record Places(TemplateProgram program, int[] codeLines, int[] templateLines) {
    Position origin(Position inCode) {
      int line = Math.max(0, Math.min(inCode.line(), codeLines.length - 1));
      int offset = program.origin(codeLines[line] + Math.max(0, inCode.column()));
      int found = Arrays.binarySearch(templateLines, offset);
      int templateLine = found < 0 ? -found - 2 : found;
      return new Position(templateLine, offset - templateLines[templateLine]);
    }
  }
}
