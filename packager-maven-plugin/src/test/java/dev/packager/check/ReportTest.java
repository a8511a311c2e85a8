package dev.packager.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Position;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.IntRange;

class ReportTest {
  private static final Path FOLDER = Path.of("/work");

  @Property(seed = "14", tries = 300)
  void anErrorKeepsItsPlaceAndItsLinesWhateverItSays(
      @ForAll @CharRange(from = ' ', to = '~') String message,
      @ForAll @IntRange(min = 1) int line,
      @ForAll boolean isWindows) {
    String output =
        "src/(a) b.ts("
            + line
            + ",2): error TS2322: "
            + message
            + "\n  first\n    second\nerror TS5083: none\n/work/src/a.ts\n";
    Report report = Report.parse(isWindows ? output.replace("\n", "\r\n") : output, FOLDER);
    assertThat(report.problems())
        .containsExactly(
            new Report.Problem(
                FOLDER.resolve("src/(a) b.ts"), line, 2, 2322, message, "first\n  second"),
            new Report.Problem(null, 0, 0, 5083, "none", ""));
    assertThat(report.files()).containsExactly(FOLDER.resolve("src/a.ts"));
  }

  @Property(seed = "14", tries = 200)
  void aComponentsScriptStaysInItsColumnOneLineDown(
      @ForAll @IntRange(max = 9) int lines, @ForAll @IntRange(max = 9) int columns) {
    String component =
        "<!--\n<script>gone</script> -->"
            + "\n".repeat(lines + 1)
            + " ".repeat(columns)
            + "<script a='>'>mark</script>";
    String module = ComponentTypes.module("A.vue", component);
    Position written = Position.of(component, component.indexOf("mark"));
    assertThat(Position.of(module, module.indexOf("mark")))
        .isEqualTo(new Position(written.line() + 1, written.column()));
    assertThat(module).doesNotContain("gone");
  }
}
