package dev.packager.language;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Position;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;
import dev.packager.testing.RecordingLog;
import dev.packager.testing.TestArtifacts;
import dev.packager.tool.engine.Engines;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** A project in memory, translated by real compilers that the tests share. */
final class Sources implements Language.Siblings {
  static final Languages V1 = languages("v8", 1, Duration.ofMinutes(1));
  static final Languages V2 = languages("v8", 2, Duration.ofMinutes(1));

  private final SortedMap<String, String> files = new TreeMap<>();
  final Set<String> asked = new TreeSet<>();

  Sources(String... pathsAndTexts) {
    for (int i = 0; i < pathsAndTexts.length; i += 2) {
      files.put(pathsAndTexts[i], pathsAndTexts[i + 1]);
    }
  }

  static Languages languages(String engine, int coffeeScript, Duration limit) {
    return new Languages(
        new Engines(new TestArtifacts(), TestArtifacts.CACHE, engine, limit, new RecordingLog()),
        null,
        null,
        new Languages.Dialect(coffeeScript, false));
  }

  static Languages version(int coffeeScript) {
    return coffeeScript == 1 ? V1 : V2;
  }

  static Translation translate(Languages languages, String path, String text) {
    return new Sources(path, text).translate(languages, path);
  }

  Translation translate(Languages languages, String path) {
    return languages.translate(SourceFile.ofText(path, "web/" + path, files.get(path)), this);
  }

  /** Where the first occurrence of some generated text leads, as line:column from 1. */
  static String origin(Translation result, String generated) {
    assertThat(result.code()).contains(generated);
    Position at =
        SourceMap.parse(result.mappings())
            .original(Position.of(result.code(), result.code().indexOf(generated)));
    return (at.line() + 1) + ":" + (at.column() + 1);
  }

  @Override
  public SourceFile read(String path) {
    asked.add(path);
    return files.containsKey(path) ? SourceFile.ofText(path, "web/" + path, files.get(path)) : null;
  }

  @Override
  public List<String> list() {
    return List.copyOf(files.keySet());
  }
}
