package dev.packager.js.strip;

import static dev.packager.js.strip.Referee.TYPESCRIPT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.js.Scan;
import dev.packager.model.Position;
import dev.packager.model.SourceMap;
import dev.packager.model.TsConfig;
import dev.packager.tool.esbuild.Esbuild;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterContainer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class StrippedTest {
  private static final Referee REFEREE = new Referee();
  private static final String IMPORTS =
      "import a, { b } from './ab'; import * as ns from './ns';\n";
  private static final Pattern PIECE =
      Pattern.compile("\"[^\"\n]*\"|[\\w$#]+|=>|\\.\\.\\.|\\?\\.|\\S|\n");

  @AfterAll
  @AfterContainer
  static void stop() {
    REFEREE.close();
  }

  private static List<String> programs(String file) throws IOException {
    try (InputStream in = StrippedTest.class.getResourceAsStream(file)) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isEmpty() && !line.startsWith("#"))
          .map(line -> line.replace('⏎', '\n'))
          .toList();
    }
  }

  @Test
  void keepsTheSourcesLayoutAndNoticesButNotItsComments() {
    String source =
        """
        /*! Licence */
        import { greet, type Name } from "./greet"

        // A secret.
        export function main(name: Name = "é"): void {
          greet(name!, { greet } as object) /* Another. */
        }
        """;
    assertThat(Stripped.of(source, TYPESCRIPT).code().replaceFirst("function __toCommonJS.*", "…"))
        .isEqualTo(
            """
            /*! Licence */
            …
            module.exports = __toCommonJS({
              main: () => main,
            });
            var import_greet = require("./greet");
            function main(name = "é") {
              (0, import_greet.greet)(name, { greet: import_greet.greet });
            }
            """);
  }

  @Test
  void namesAnImportSoThatNothingHidesIt() {
    String source = "import { x } from 'a/m'; import { y } from 'b/m'; f((import_m) => x + y);";
    assertThat(Stripped.of(source, TYPESCRIPT).code())
        .endsWith("f((import_m) => import_m2.x + import_m3.y);\n");
  }

  @Test
  void acceptsWhatOnlyNeedsStripping() throws IOException {
    assertThat(programs("accepted.txt"))
        .allMatch(program -> REFEREE.agrees(IMPORTS + program, TYPESCRIPT));
  }

  @Test
  void followsTheDialect() throws IOException {
    for (Dialect dialect : List.of(Dialect.JAVASCRIPT, new Dialect(true, true, false))) {
      assertThat(programs("accepted.txt"))
          .filteredOn(program -> REFEREE.agrees(IMPORTS + program, dialect))
          .hasSizeGreaterThan(20);
    }
    assertThat(Dialect.of(new TsConfig(Map.of("preserveValueImports", true), Map.of(), null)))
        .isNull();
  }

  @Test
  void declinesWhatNeedsMore() throws IOException {
    for (String program : programs("left.txt")) {
      assertThat(REFEREE.compile(IMPORTS + program, TYPESCRIPT).errors()).as(program).isEmpty();
      assertThat(Stripped.of(IMPORTS + program, TYPESCRIPT)).as(program).isNull();
    }
    assertThat(Stripped.of("let sloppy: T;", TYPESCRIPT)).isNull();
    assertThat(Stripped.of(IMPORTS + "f();".repeat(300_000), TYPESCRIPT)).isNull();
  }

  @Test
  void declinesWhatEsbuildReports() throws IOException {
    assertThat(programs("faulty.txt"))
        .allMatch(program -> isReported(REFEREE.compile(IMPORTS + program, TYPESCRIPT)))
        .allMatch(program -> Stripped.of(IMPORTS + program, TYPESCRIPT) == null);
  }

  private static boolean isReported(Esbuild.Transformed result) {
    return !result.errors().isEmpty() || !result.warnings().isEmpty();
  }

  @Test
  void declinesDeepNestingBeforeTheStackEnds() {
    for (String level :
        List.of(
            "(",
            "x = ",
            "!",
            "x => ",
            "x ** ",
            "new ",
            "if (c) ",
            "class extends ",
            "x as A<",
            "c ? x : ")) {
      String close = level.equals("(") ? ")" : "";
      String program = IMPORTS + "y = " + level.repeat(50_000) + "x" + close.repeat(50_000);
      assertThat(Stripped.of(program.replace("y = if", "if"), TYPESCRIPT)).as(level).isNull();
    }
    assertThat(
            Stripped.of(
                IMPORTS + "if (c) f(); else ".repeat(5000) + "f(" + "x + ".repeat(5000) + "x);",
                TYPESCRIPT))
        .isNotNull();
  }

  /** Most of these programs are nonsense, and some mean what no person would write. */
  @Property(tries = 30, seed = "20261219", shrinking = ShrinkingMode.OFF)
  void aMutantIsDeclinedOrComesOutAsEsbuildsWould(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<List<String>> programs =
        Stream.concat(programs("accepted.txt").stream(), programs("faulty.txt").stream())
            .map(program -> PIECE.matcher(program).results().map(MatchResult::group).toList())
            .toList();
    int accepted = 0;
    for (int mutant = 0; mutant < 400; mutant++) {
      List<String> pieces = new ArrayList<>(programs.get(random.nextInt(programs.size())));
      List<String> donor = programs.get(random.nextInt(programs.size()));
      int place = random.nextInt(pieces.size());
      int from = random.nextInt(donor.size());
      pieces.subList(place, Math.min(pieces.size(), place + random.nextInt(3))).clear();
      pieces.addAll(place, donor.subList(from, Math.min(donor.size(), from + random.nextInt(3))));
      StringBuilder source = new StringBuilder(IMPORTS);
      for (String piece : pieces) {
        boolean joins =
            Character.isJavaIdentifierPart(source.charAt(source.length() - 1))
                && Character.isJavaIdentifierPart(piece.charAt(0));
        source.append(random.nextInt(60) == 0 ? "\n" : joins ? " " : "").append(piece);
      }
      if (REFEREE.agrees(source.toString(), TYPESCRIPT)) {
        assertMapsAndLinks(source.toString());
        accepted++;
      }
    }
    assertThat(accepted).isPositive();
  }

  @Test
  void mapsEachWordBackAndListsTheImports() throws IOException {
    for (String program : programs("accepted.txt")) {
      assertMapsAndLinks(IMPORTS + program + "\nlast(a);");
      Stripped stripped = Stripped.of(IMPORTS + program + "\nlast(a);", TYPESCRIPT);
      Position last = Position.of(stripped.code(), stripped.code().lastIndexOf("last("));
      assertThat(SourceMap.parse(stripped.mappings()).original(last))
          .isEqualTo(new Position(1 + (int) program.lines().count(), 0));
    }
  }

  private static void assertMapsAndLinks(String source) {
    Stripped stripped = Stripped.of(source, TYPESCRIPT);
    for (SourceMap.Segment segment : SourceMap.parse(stripped.mappings()).segments()) {
      String generated = pieceAt(stripped.code(), segment.generated());
      String original = pieceAt(source, segment.original());
      if (!generated.matches("var|__exportAll|stdin_default\\d*|import_.*|ns|all|both|\\(")) {
        assertThat(generated).as(source).isEqualTo(original);
      }
    }
    Scan read = Scan.of(stripped.code());
    read.markImports(stripped.code(), Set.of());
    assertThat(stripped.scan().calls()).as(source).isEqualTo(read.calls());
  }

  private static String pieceAt(String text, Position position) {
    String rest = text.split("\n")[position.line()].substring(position.column());
    return rest.replaceFirst("^([\\w$]+|.).*", "$1");
  }
}
