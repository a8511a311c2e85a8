package dev.packager.language.component;

import dev.packager.language.ProjectView;
import dev.packager.language.Translation;
import dev.packager.language.css.CssRebaser;
import dev.packager.language.css.Styles;
import dev.packager.language.host.NodeHost;
import dev.packager.model.Json;
import dev.packager.model.SourceFile;
import java.util.Map;

/** Vue 3's single-file components, by the project's own {@code @vue/compiler-sfc}. */
public record Vue(NodeHost host, Styles styles) implements Component {
  @Override
  public String version() {
    return "Vue";
  }

  @Override
  public Translation translate(SourceFile file, Siblings files) {
    return NodeHost.translation(run("vueComponent", file, files, 0, ""), file, files.project());
  }

  @Override
  public Translation style(SourceFile file, int index, Siblings files) {
    Translation css = styles.block(run("vueStyle", file, files, index, ""), file, files);
    css = styles.withTailwind(css, file, files.project());
    // What a scoped block imports is scoped with it.
    String whole = new CssRebaser(files.project()).inlined(css.code(), files.project().location());
    css = css.with(Json.asString(run("vueScoped", file, files, index, whole).get("code"), ""));
    return styles.prefixed(css, files.project());
  }

  private Map<String, Object> run(
      String function, SourceFile file, Siblings files, int index, String css) {
    ProjectView project = files.project();
    String compiler = Component.compiler("vue", 3, "@vue/compiler-sfc", file, project);
    NodeHost.Call call =
        new NodeHost.Call("Vue", function, compiler, "Correct the component here.");
    return host.run(
        call, file, project, "options", project.options("vue"), "index", index, "css", css);
  }
}
