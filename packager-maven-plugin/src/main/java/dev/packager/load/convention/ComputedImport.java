package dev.packager.load.convention;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagePaths;
import dev.packager.model.Rule;
import java.util.SortedMap;
import java.util.regex.Pattern;

/**
 * {@code import(`./flags/${name}.png`)}, and the same with {@code require}: a choice among the
 * files that fit.
 */
final class ComputedImport implements Convention {
  private static final Pattern CALL =
      Pattern.compile("(import|require)\\s*\\(\\s*(?!(\"[^\"]*\"|'[^']*')\\s*\\))");

  @Override
  public boolean mayApply(String code) {
    return (code.contains("import(") || code.contains("require(")) && CALL.matcher(code).find();
  }

  @Override
  public void visit(Script script, int at) {
    boolean isImport = script.is(at, "import (");
    boolean isBundled = script.has(Rule.BUNDLED_SCRIPTS);
    // Without the conventions, the loader finds every module by itself, and only assets are
    // missing.
    String pattern =
        isImport || (isBundled && script.is(at, "require (")) ? script.pattern(at + 2) : null;
    if (pattern == null
        || !pattern.contains(Script.ANY)
        || pattern.startsWith(Script.ANY)
        || pattern.matches("(?is)(\\w+:|//).*")) {
      return;
    }
    int mark = pattern.indexOf('?');
    String query = mark < 0 ? "" : pattern.substring(mark);
    SortedMap<String, String> files =
        query.contains(Script.ANY)
            ? null
            : ComputedPathMatches.of(
                script, pattern.substring(0, pattern.length() - query.length()), true);
    String shown = Json.quote(pattern.replace(Script.ANY, "*"));
    if (files == null) {
      if (!pattern.startsWith("/") && !pattern.startsWith(".")) {
        script.report(
            at,
            Diagnostic.warning(
                "the build cannot tell which files of a library "
                    + shown
                    + " needs, so this will fail in the page",
                "Name each one: { de: () => import(\"dayjs/locale/de\"), … }[language]()"));
      }
      return;
    }
    files
        .values()
        .removeIf(
            file ->
                query.isEmpty()
                    && !MediaTypes.isAsset(file)
                    && !(isBundled
                        && PackagePaths.extension(file)
                            .matches("[cm]?[jt]sx?|json|css|vue|svelte|s[ac]ss|less")));
    if (files.isEmpty()) {
      if (isBundled && isImport) {
        // It is the browser's. esbuild would look for files that fit on its disk.
        String own = script.newName("import".length());
        script.append("function " + own + "(path){return import(path)}");
        script.replace(at, at, own);
      }
      if (isBundled && !pattern.startsWith("/")) {
        script.report(
            at,
            Diagnostic.warning(
                "no file matches " + shown,
                "Correct the path. For a URL that is known only in the page, compute it in a variable first."));
      }
      return;
    }
    String keyword = script.text(at);
    StringBuilder cases = new StringBuilder();
    files.forEach(
        (spelling, file) ->
            cases
                .append("case ")
                .append(Json.quote(spelling + query))
                .append(":return ")
                .append(keyword)
                .append('(')
                .append(Json.quote(script.specifierOf(file) + query))
                .append(");"));
    String failure =
        "Object.assign(Error(\"Cannot find module \"+path),{code:\"MODULE_NOT_FOUND\"})";
    String otherwise =
        !isBundled
            ? "return import(path)"
            : isImport ? "return Promise.reject(" + failure + ")" : "throw " + failure;
    String name = script.newName(keyword.length());
    script.append("function " + name + "(path){switch(path){" + cases + "}" + otherwise + "}");
    script.replace(at, at, name);
  }
}
