package dev.packager.js.strip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.js.Scan;
import dev.packager.js.ScriptFlags;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.Task;
import dev.packager.model.TsConfig;
import dev.packager.testing.TestArtifacts;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Holds what is stripped against what the real esbuild makes of the same source. */
final class Referee implements AutoCloseable {
  static final Dialect TYPESCRIPT = Dialect.of(TsConfig.NONE);

  private static final Pattern REQUIRED =
      Pattern.compile("(?m)^var (\\S+) = (?:__toESM\\()?require\\(");

  private final Esbuild esbuild = TestArtifacts.esbuild();

  Esbuild.Transformed compile(String source, Dialect dialect) {
    List<String> flags = new ArrayList<>(ScriptFlags.of(TsConfig.NONE));
    Map<String, Object> options =
        Map.of(
            "verbatimModuleSyntax", dialect.keepsImports(),
            "useDefineForClassFields", dialect.keepsFields());
    flags.addAll(ScriptFlags.typeScript(new TsConfig(options, Map.of(), null)));
    flags.addAll(List.of("--supported:inline-script=false", "--legal-comments=none"));
    flags.addAll(List.of("--format=cjs", dialect.typeScript() ? "--loader=ts" : "--loader=js"));
    return Task.await(esbuild.transform(source.getBytes(UTF_8), flags));
  }

  /** Returns false if the source is declined, and fails if it becomes another program. */
  boolean agrees(String source, Dialect dialect) {
    Stripped ours = Stripped.of(source, dialect);
    if (ours == null) {
      return false;
    }
    Esbuild.Transformed theirs = compile(source, dialect);
    assertThat(theirs.errors()).as(source).isEmpty();
    assertThat(theirs.warnings()).as(source).isEmpty();
    String expected = withOurHelpers(theirs.code());
    String actual = withNamesOf(expected, ours.code().replaceAll("(?m)^function __.*\n", ""));
    assertThat(normalized(actual)).as(source).isEqualTo(normalized(expected));
    Scan read = Scan.of(theirs.code());
    read.markImports(theirs.code(), Set.of());
    assertThat(links(ours.scan())).as(source).isEqualTo(links(read));
    assertThat(ours.scan().traits()).as(source).isEqualTo(read.traits());
    return true;
  }

  private static List<String> links(Scan scan) {
    return scan.calls().stream()
        .map(
            call ->
                call.use()
                    + " "
                    + call.specifier()
                    + " "
                    + (call.use() == Use.IMPORT && call.isStatement()))
        .toList();
  }

  private static String withOurHelpers(String code) {
    return code.replaceAll("(?m)^var __\\w+ = .*\n(?:[ })].*\n)*+", "")
        .replaceFirst(
            "(?s)var (stdin_exports\\d*) = \\{};\n(?:__export\\(\\1, \\{(.*?)}\\);\n)?(module.exports = __toCommonJS\\()\\1",
            "$3{$2}")
        .replaceAll(
            "(?m)^__reExport\\(stdin_exports\\d*, (.*), module.exports\\);",
            "__exportAll(module.exports, $1);");
  }

  /** Gives the variables that hold other modules the names that they have in the model. */
  private static String withNamesOf(String model, String code) {
    Map<String, String> names = new HashMap<>();
    Matcher theirs = REQUIRED.matcher(model);
    for (Matcher ours = REQUIRED.matcher(code); ours.find() && theirs.find(); ) {
      names.put(ours.group(1), theirs.group(1));
    }
    return Pattern.compile("\\bimport_[\\w$]*")
        .matcher(code)
        .replaceAll(
            name -> Matcher.quoteReplacement(names.getOrDefault(name.group(), name.group())));
  }

  /** One layout, without the numbers that esbuild puts after a name that hides another. */
  private String normalized(String code) {
    List<String> flags =
        List.of(
            "--minify-whitespace",
            "--minify-syntax",
            "--legal-comments=none",
            "--ignore-annotations",
            "--supported:inline-script=false");
    Esbuild.Transformed result = Task.await(esbuild.transform(code.getBytes(UTF_8), flags));
    assertThat(result.errors()).as(code).isEmpty();
    return result
        .code()
        .replaceAll("(?<![\\w$])(?!import_)([A-Za-z_$][\\w$]*?)\\d+\\b", "$1")
        .replaceAll("(?<![\\w$])([\\w$]+):\\1(?![\\w$])", "$1");
  }

  @Override
  public void close() {
    esbuild.close();
  }
}
