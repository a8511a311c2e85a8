package dev.packager.language.css;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.language.Language;
import dev.packager.language.ProjectView;
import dev.packager.language.Translation;
import dev.packager.language.host.FileFinder;
import dev.packager.language.sass.Sass;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.Task;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The steps from a style sheet or a style block to CSS: its language, Tailwind, and prefixes. */
public record Styles(
    Function<String, Language> languages, Sass sass, Tailwind tailwind, Supplier<Esbuild> esbuild) {
  /** Tailwind 4's own browsers. Its nested rules are written out for them. */
  private static final List<String> FOR_TAILWIND =
      List.of("--target=chrome111,firefox128,safari16.4");

  /** Old enough for the prefixes that autoprefixer's defaults still ask for. */
  private static final List<String> FOR_PREFIXES =
      List.of("--target=chrome87,firefox78,safari14", "--supported:nesting=true");

  private static final Pattern PSEUDO_ELEMENT =
      Pattern.compile("::|:(?=(?i:before|after|first-line|first-letter))");

  /** Takes a {@code Block} of {@code tools/protocol.ts}. */
  public Translation block(
      Map<String, Object> block, SourceFile component, Language.Siblings files) {
    ProjectView project = files.project();
    String path = project.location();
    String lang = Json.asString(block.get("lang"), "css");
    SourceFile file =
        SourceFile.ofText(
            component.path(), component.origin(), Json.asString(block.get("text"), ""));
    if (block.get("src") instanceof String src) {
      path = new FileFinder(project, FileFinder.Kind.STYLE).find(PackagePaths.folder(path), src);
      SourceFile named = path == null ? null : project.read(path);
      if (path == null || named == null) {
        throw new PackagerException(
            at(component, src, "cannot find " + Json.quote(src), "Correct the path."));
      }
      file = named;
      lang = PackagePaths.extension(path);
    }
    String prelude = Json.asString(block.get("prelude"), "");
    Translation css =
        switch (lang) {
          case "css", "postcss", "pcss" -> new Translation(Translation.Syntax.CSS, file.text(), "");
          case "scss" -> sass.compile(file, path, lang, prelude, project);
          case "sass" -> sass.compile(unindented(file), path, lang, prelude, project);
          case "styl", "stylus" -> languages.apply("styl").translate(unindented(file), files);
          default ->
              throw new PackagerException(
                  at(
                          component,
                          "lang=\"" + lang,
                          "Packager has no compiler for styles in " + lang,
                          "Write them in CSS, Sass or Stylus.")
                      .unsupported());
        };
    return css.with(new CssRebaser(project).anchored(css.code(), path));
  }

  private static Diagnostic at(SourceFile file, String text, String message, String remedy) {
    return Diagnostic.error(message, remedy)
        .at(file.origin(), file.text(), Math.max(0, file.text().indexOf(text)));
  }

  private static SourceFile unindented(SourceFile file) {
    return SourceFile.ofText(file.path(), file.origin(), file.text().stripTrailing().stripIndent());
  }

  public Translation withTailwind(Translation css, SourceFile file, ProjectView project) {
    Translation made = tailwind.apply(css.code(), file, project);
    return made == null
        ? css
        : lowered(
            made.warning(css.warnings()),
            Tailwind.isVersion3(project) ? FOR_PREFIXES : FOR_TAILWIND);
  }

  /** With vendors' prefixes, if the project's own build adds them. */
  public Translation prefixed(Translation css, ProjectView project) {
    return project.options("prefixes").isEmpty() ? css : lowered(css, FOR_PREFIXES);
  }

  /**
   * Pseudo-elements pass through as pseudo-classes. esbuild would drop them from a rule like {@code
   * ::before { @media ... }}, which Tailwind writes for a variant.
   */
  private Translation lowered(Translation css, List<String> target) {
    List<String> flags = new ArrayList<>(target);
    flags.addAll(List.of("--loader=css", "--charset=utf8"));
    String masked =
        PSEUDO_ELEMENT
            .matcher(css.code())
            .replaceAll(found -> ":packager-colons" + found.group().length());
    Esbuild.Transformed result = Task.await(esbuild.get().transform(masked.getBytes(UTF_8), flags));
    return result.errors().isEmpty()
        ? css.with(result.code().replace("packager-colons1", "").replace("packager-colons2", ":"))
        : css;
  }
}
