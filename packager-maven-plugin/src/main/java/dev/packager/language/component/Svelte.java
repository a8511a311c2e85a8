package dev.packager.language.component;

import dev.packager.language.ProjectView;
import dev.packager.language.Translation;
import dev.packager.language.css.CssRebaser;
import dev.packager.language.css.Styles;
import dev.packager.language.css.Tailwind;
import dev.packager.language.host.NodeHost;
import dev.packager.model.Json;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Svelte's components, and its modules with runes, by the project's own compiler. */
public record Svelte(NodeHost host, Styles styles) implements Component {
  private static final Pattern RUNE =
      Pattern.compile("(?<![\\w$])\\$(state|derived|effect|inspect)\\b");

  /** Whether it is a script that only works once Svelte has compiled it. */
  public static boolean isModule(SourceFile file) {
    return file.path().contains(".svelte.")
        && file.path().matches("(?s).*\\.svelte(\\.[^./]+)*\\.[jt]s")
        && RUNE.matcher(file.text()).find();
  }

  @Override
  public String version() {
    return "Svelte";
  }

  @Override
  public Translation translate(SourceFile file, Siblings files) {
    return isModule(file) ? module(file, files.project()) : compile(file, files).script();
  }

  @Override
  public Translation style(SourceFile file, int index, Siblings files) {
    Translation css = new Translation(Translation.Syntax.CSS, compile(file, files).css(), "");
    return styles.prefixed(styles.withTailwind(css, file, files.project()), files.project());
  }

  private record Compiled(Translation script, String css) {}

  private Compiled compile(SourceFile file, Siblings files) {
    ProjectView project = files.project();
    NodeHost.Call call = call("svelteComponent", file, project);
    Map<String, Object> options = project.options("svelte");
    Map<String, Object> block =
        file.text().contains("<style")
            ? host.run(call.to("svelteStyle"), file, project, "options", options)
            : Map.of();
    Translation css = styles.block(block, file, files);
    if (Boolean.TRUE.equals(block.get("scopesImports"))) {
      css = css.with(new CssRebaser(project).inlined(css.code(), project.location()));
    }
    // Svelte cannot parse what Tailwind 3 reads, and would drop selectors that Tailwind 4 writes.
    css = Tailwind.isVersion3(project) ? styles.withTailwind(css, file, project) : css;
    boolean isAsWritten = css.code().equals(Json.asString(block.get("text"), ""));
    Map<String, Object> reply =
        host.run(call, file, project, "options", options, "css", isAsWritten ? null : css.code());
    return new Compiled(
        NodeHost.translation(reply, file, project).warning(css.warnings()),
        Json.asString(reply.get("css"), ""));
  }

  private Translation module(SourceFile file, ProjectView project) {
    NodeHost.Call call = call("svelteModule", file, project);
    Map<String, Object> options = project.options("svelte");
    if (file.path().endsWith(".js")) {
      return NodeHost.translation(host.run(call, file, project, "options", options), file, project);
    }
    Translation plain = host.withoutTypes(file.text(), file);
    Map<String, Object> reply =
        host.run(
            call,
            file,
            project,
            "options",
            options,
            "text",
            plain.code(),
            "mappings",
            plain.mappings());
    Translation result = NodeHost.translation(reply, file, project);
    return new Translation(
        result.syntax(),
        result.code(),
        SourceMap.parse(result.mappings()).through(SourceMap.parse(plain.mappings())).mappings(),
        result.warnings());
  }

  private static NodeHost.Call call(String function, SourceFile file, ProjectView project) {
    String compiler = Component.compiler("svelte", 4, "svelte/compiler", file, project);
    return new NodeHost.Call("Svelte", function, compiler, "Correct the code here.");
  }
}
