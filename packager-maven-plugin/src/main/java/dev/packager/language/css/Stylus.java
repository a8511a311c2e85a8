package dev.packager.language.css;

import dev.packager.language.Language;
import dev.packager.language.OlderDialect;
import dev.packager.language.Translation;
import dev.packager.language.host.HostedCompiler;
import dev.packager.language.literate.Literate;
import dev.packager.language.literate.LiterateCode;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Position;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Stylus. Every file is a module, but a partial may lean on the variables and mixins of the file
 * that imports it: when it fails alone, it is judged where it is imported.
 */
public final class Stylus implements Language {
  private static final Pattern REFERENCE =
      Pattern.compile("(?:url\\(|@import )\\s*[\"']?([^\"')\\s]+)");

  private final HostedCompiler compiler;
  private final boolean older;
  private final Map<String, Attempt> attempts = new HashMap<>();

  public Stylus(HostedCompiler compiler, boolean older) {
    this.older = older;
    this.compiler = compiler;
  }

  @Override
  public String version() {
    return (older ? "older " : "") + compiler.version();
  }

  @Override
  public synchronized Translation translate(SourceFile file, Siblings files) {
    Attempt attempt = attempt(file, files);
    if (attempt.failure == null) {
      return new Translation(
          Translation.Syntax.CSS, attempt.css, mappings(attempt.css, file.text()));
    }
    for (String path : files.list()) {
      SourceFile other = path.equals(file.path()) ? null : stylesheet(path, files);
      if (other != null
          && (other.text().contains("@import") || other.text().contains("@require"))) {
        Attempt importer = attempt(other, files);
        // Files that import each other must not excuse each other.
        if (importer.reads.containsKey(file.path())
            && (importer.failure == null || !attempt.reads.containsKey(path))) {
          return new Translation(
              Translation.Syntax.CSS,
              "/* A partial: it compiles only where it is imported. */\n",
              "");
        }
      }
    }
    throw attempt.failure;
  }

  private static @Nullable SourceFile stylesheet(String path, Siblings files) {
    boolean literate = "styl".equals(Literate.extension(path));
    SourceFile file =
        literate || PackagePaths.extension(path).equals("styl") ? files.read(path) : null;
    return file != null && literate ? LiterateCode.of(file, "styl").file() : file;
  }

  /** Remembered, because each partial asks about the same importers. */
  private Attempt attempt(SourceFile file, Siblings files) {
    Attempt attempt = attempts.get(file.path());
    if (attempt == null || !attempt.holdsFor(file, files)) {
      attempt = new Attempt(file, files);
      try {
        String css =
            compiler
                .run("compileStylus", inDialect(file), attempt, "Correct the Stylus here.")
                .code();
        attempt.css = older ? OlderDialect.afterStylus(css) : css;
      } catch (PackagerException e) {
        if (e.diagnostics().get(0).file().isEmpty()) {
          throw e;
        }
        attempt.failure = e;
      }
      attempts.put(file.path(), attempt);
    }
    return attempt;
  }

  private SourceFile inDialect(SourceFile file) {
    return older && !file.binary()
        ? SourceFile.ofText(file.path(), file.origin(), OlderDialect.beforeStylus(file.text()))
        : file;
  }

  /** This Stylus makes no source map. Later stages report only on URLs, so those are traced. */
  private static String mappings(String css, String source) {
    List<SourceMap.Segment> segments = new ArrayList<>();
    segments.add(new SourceMap.Segment(new Position(0, 0), new Position(0, 0)));
    int line = 0;
    for (String text : css.split("\n")) {
      for (Matcher url = REFERENCE.matcher(text); url.find(); ) {
        segments.add(
            new SourceMap.Segment(
                new Position(line, url.start()),
                Position.of(source, Math.max(0, source.indexOf(url.group(1))))));
      }
      line++;
    }
    return new SourceMap(segments).mappings();
  }

  /** One run of the compiler, with all that it looked at. */
  private final class Attempt implements Siblings {
    private final SourceFile file;
    private final Siblings files;
    private final Map<String, @Nullable SourceFile> reads = new HashMap<>();
    private @Nullable List<String> listing;
    private String css = "";
    private @Nullable PackagerException failure;

    Attempt(SourceFile file, Siblings files) {
      this.file = file;
      this.files = files;
    }

    @Override
    public @Nullable SourceFile read(String path) {
      SourceFile found = files.read(path);
      reads.put(path, found);
      return found == null ? null : inDialect(found);
    }

    @Override
    public List<String> list() {
      listing = List.copyOf(files.list());
      return listing;
    }

    boolean holdsFor(SourceFile now, Siblings filesNow) {
      return same(file, now)
          && (listing == null || listing.equals(filesNow.list()))
          && reads.entrySet().stream()
              .allMatch(read -> same(read.getValue(), filesNow.read(read.getKey())));
    }

    private static boolean same(@Nullable SourceFile a, @Nullable SourceFile b) {
      return Arrays.equals(a == null ? null : a.bytes(), b == null ? null : b.bytes());
    }
  }
}
