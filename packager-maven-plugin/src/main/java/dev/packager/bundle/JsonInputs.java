package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.js.Members;
import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.Json;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The inputs for JSON files. esbuild drops the fields that nothing imports, but it maps every
 * value, at several times the file's size. So a large file stays one string, which a browser also
 * reads faster.
 */
final class JsonInputs {
  private static final int LARGE = 1_000_000;

  /** A source map that keeps its script's text out of the bundle's map. */
  private static final String NO_TEXT =
      "{\"version\":3,\"sources\":[\"data\"],\"sourcesContent\":[\"\"],\"mappings\":\"AAAA\"}";

  private static final Pattern NAME =
      Pattern.compile("\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*");

  /** esbuild holds an import with this older clause to its own JSON loader. */
  private static final Pattern ASSERTS = Pattern.compile("[\"']\\s*assert\\s*\\{");

  private final BundleGraph graph;
  private final Collection<CompiledModule> modules;

  JsonInputs(BundleGraph graph, Collection<CompiledModule> modules) {
    this.graph = graph;
    this.modules = modules;
  }

  VirtualFile of(CompiledModule json) {
    String text = json.inputCode();
    if (!staysWhole(json)) {
      return VirtualFile.data("json", text);
    }
    Supplier<byte[]> code =
        () ->
            VirtualFile.inline(
                "module.exports=JSON.parse(" + Json.quote(Json.compact(text)) + ")",
                NO_TEXT.getBytes(UTF_8));
    return new VirtualFile("js", code, Map.of(), Map.of(), null, "");
  }

  /**
   * The input that a module's specifier leads to, given the file's own. An import of CommonJS makes
   * a getter for each field, which takes a large file tenths of a second; so an importer gets an ES
   * module with just the fields that it names.
   */
  String seenBy(CompiledModule importer, String specifier, String path) {
    Link link = requireNonNull(importer.links().get(specifier));
    if (link.isDependency() || !staysWhole(graph.module(link.target()))) {
      return path;
    }
    String source = importer.inputCode();
    // A stripped module keeps the quotes of its source.
    String code = importer.content().replace("'" + specifier + "'", Json.quote(specifier));
    if (source.contains("require(")
        || Stream.of(specifier, "/" + link.target())
            .allMatch(each -> Members.readIn(code, each) == null)) {
      return path;
    }
    return graph.plan(
        path + " (for " + importer.key() + ")",
        () -> fields(graph.module(link.target()), path, source));
  }

  private static VirtualFile fields(CompiledModule json, String path, String source) {
    Set<String> named =
        NAME.matcher(source).results().map(MatchResult::group).collect(Collectors.toSet());
    named.remove("default");
    StringBuilder code =
        new StringBuilder("const all=" + BundleGraph.require(path) + ";export default all;");
    for (String key : Json.keys(json.inputCode())) {
      if (named.remove(key)) {
        code.append("const _%s=all.%<s;export{_%<s as %<s};".formatted(key));
      }
    }
    return VirtualFile.glue(code.toString(), List.of(path));
  }

  private boolean staysWhole(CompiledModule module) {
    return module.input().form() == Form.JSON
        && module.inputCode().length() >= LARGE
        && modules.stream()
            .filter(
                each ->
                    each.links().values().stream()
                        .anyMatch(link -> link.target().equals(module.key())))
            .noneMatch(each -> ASSERTS.matcher(each.inputCode()).find());
  }
}
