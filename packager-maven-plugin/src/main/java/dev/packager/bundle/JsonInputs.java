package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.CompiledModule;
import dev.packager.model.CompiledModule.Form;
import dev.packager.model.CompiledModule.Link;
import dev.packager.model.Json;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The inputs for JSON files. esbuild drops the fields that nothing imports, but it maps every
 * value, at several times the file's size. So a large file stays one string, which a browser also
 * reads faster.
 */
record JsonInputs(BundleGraph graph) {
  private static final int LARGE = 1_000_000;

  /** A source map that keeps its script's text out of the bundle's map. */
  private static final String NO_TEXT =
      "{\"version\":3,\"sources\":[\"data\"],\"sourcesContent\":[\"\"],\"mappings\":\"AAAA\"}";

  private static final Pattern NAME =
      Pattern.compile("\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*");

  static VirtualFile of(CompiledModule json) {
    String text = json.inputCode();
    return text.length() < LARGE
        ? VirtualFile.data("json", text)
        : new VirtualFile(
            "js",
            () ->
                VirtualFile.inline(
                    "module.exports=JSON.parse(" + Json.quote(Json.compact(text)) + ")",
                    NO_TEXT.getBytes(UTF_8)),
            null,
            "");
  }

  /**
   * The input that a module's specifier leads to, given the file's own. An import of CommonJS makes
   * a getter for each field, which takes a large file tenths of a second; so an importer gets an ES
   * module with just the fields that it names.
   */
  String seenBy(CompiledModule importer, String specifier, Link link, String path) {
    CompiledModule json = graph.module(link.target());
    if (json.input().form() != Form.JSON || json.inputCode().length() < LARGE) {
      return path;
    }
    String source = importer.inputCode();
    String quoted = "[\"']" + Pattern.quote(specifier) + "[\"']";
    // esbuild holds an import with this older clause to its own JSON loader.
    if (Pattern.compile(quoted + "\\s*assert\\s*\\{").matcher(source).find()) {
      return graph.plan(path + " (asserted)", () -> VirtualFile.data("json", json.inputCode()));
    }
    boolean takesAll =
        source.contains("require(")
            || Pattern.compile("\\*\\s*(as\\s+\\S+\\s+)?from\\s*" + quoted).matcher(source).find();
    return takesAll
        ? path
        : graph.plan(path + " (for " + importer.key() + ")", () -> fields(json, path, source));
  }

  private static VirtualFile fields(CompiledModule json, String path, String source) {
    Set<String> named =
        NAME.matcher(source).results().map(MatchResult::group).collect(Collectors.toSet());
    named.remove("default");
    StringBuilder code =
        new StringBuilder("const all=" + VirtualFile.require(path) + ";export default all;");
    for (String key : Json.keys(json.inputCode())) {
      if (named.remove(key)) {
        code.append("const _%s=all.%<s;export{_%<s as %<s};".formatted(key));
      }
    }
    return VirtualFile.glue(code.toString());
  }
}
