package dev.packager.js;

import dev.packager.model.CompiledModule;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a script asks of the loader: the modules that it names, and what else it relies on. */
public record Scan(List<Call> calls, Set<Trait> traits) {
  /**
   * A call of {@code require} or {@code import}.
   *
   * @param specifier null if it is computed
   * @param keyword the offset of {@code require} or {@code import}
   * @param start the offset of the specifier's opening quote
   * @param end the offset after its closing quote
   * @param isStatement whether it stands alone, its value unused
   * @param isTopLevel whether it is outside every block and function
   */
  public record Call(
      CompiledModule.Use use,
      @Nullable String specifier,
      int keyword,
      int start,
      int end,
      boolean isStatement,
      boolean isTopLevel) {
    /** The call as the import that it was made from; a bare one fills a variable nobody reads. */
    private Call asImport(String code) {
      int nameEnd = keyword - " = ".length();
      boolean bare = isStatement;
      if (code.startsWith(" = ", nameEnd)) {
        int declared = code.lastIndexOf(' ', nameEnd - 1) + 1;
        String name = code.substring(declared, nameEnd);
        int use = code.indexOf(name);
        while (use == declared
            || (use >= 0
                && use + name.length() < code.length()
                && Lexer.isNamePart(code.charAt(use + name.length())))) {
          use = code.indexOf(name, use + 1);
        }
        bare = use < 0;
      }
      return new Call(CompiledModule.Use.IMPORT, specifier, keyword, start, end, bare, isTopLevel);
    }
  }

  /** Something about a script that decides how it can be compiled or bundled. */
  public enum Trait {
    /** It has an import or export statement, or {@code import.meta}. */
    ES_MODULE,
    /** It calls {@code require} or {@code import} with something other than a string. */
    COMPUTED_CALL,
    /** It hands {@code require} on as a value, or has a variable of that name. */
    REQUIRE_ESCAPES,
    /** It may read the sources, modules or dependencies in {@code PACKAGE}. */
    WHOLE_PACKAGE,
    /**
     * It reads a small field of {@code PACKAGE}, its own path, or a member of {@code module} or
     * {@code require}.
     */
    CONTEXT,
    /** It declares a name of its context anew, which the loader's function cannot hold. */
    REDECLARES,
    /** It awaits at its top level, so it exports a promise of its exports. */
    AWAITS
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /**
   * Marks the calls of {@code require} that were imports before the code became CommonJS.
   *
   * @param explicit the specifiers that the source itself gave to {@code require}
   */
  public void markImports(String code, Set<String> explicit) {
    for (int i = 0; i < calls.size(); i++) {
      Call call = calls.get(i);
      if (call.use() == CompiledModule.Use.REQUIRE
          && call.specifier() != null
          && !explicit.contains(call.specifier())) {
        calls.set(i, call.asImport(code));
      }
    }
  }

  /** Forgets each computed {@code import()}, which is then the browser's own. */
  public void leaveComputedImports() {
    calls.removeIf(call -> call.specifier() == null && call.use() == CompiledModule.Use.DYNAMIC);
    if (calls.stream().allMatch(call -> call.specifier() != null)) {
      traits.remove(Trait.COMPUTED_CALL);
    }
  }

  /** A scan with nothing in it yet. */
  public static Scan empty() {
    return new Scan(new ArrayList<>(), EnumSet.noneOf(Trait.class));
  }

  public static Scan of(String code) {
    return of(code, false);
  }

  public static Scan of(String code, boolean jsx) {
    Scan scan = empty();
    Lexer lexer = new Lexer(code, jsx);
    boolean inPattern = false;
    for (Lexer.Token token = lexer.next(); token != Lexer.Token.END; token = lexer.next()) {
      int length = lexer.end() - lexer.start();
      if (token == Lexer.Token.MARK && lexer.depth() <= 1) {
        boolean opens = lexer.is("{") || lexer.is("[");
        inPattern =
            lexer.depth() == 1
                && (opens
                    ? (lexer.follows("const") || lexer.follows("let") || lexer.follows(","))
                    : inPattern);
      } else if (token == Lexer.Token.NAME && length >= 6 && length <= 10) {
        scan.name(lexer, code, inPattern);
      }
    }
    return scan;
  }

  /** Where the code first has this string, outside its comments; else -1. */
  public static int offsetOf(String string, String code, boolean jsx) {
    Lexer lexer = new Lexer(code, jsx);
    for (Lexer.Token token = lexer.next(); token != Lexer.Token.END; token = lexer.next()) {
      if (token == Lexer.Token.STRING
          && lexer.stringValue(lexer.start(), lexer.end()).equals(string)) {
        return lexer.start();
      }
    }
    return -1;
  }

  /** Whether a source seems to take something from a specifier, rather than only to run it. */
  public static boolean binds(String source, String specifier) {
    return Pattern.compile(
            "(\\bfrom|=\\s*(\\w+\\()?require\\()\\s*[\"']" + Pattern.quote(specifier) + "[\"']")
        .matcher(source)
        .find();
  }

  /** The values of all the string literals in the code, in order. */
  public static List<String> strings(String code) {
    List<String> values = new ArrayList<>();
    Lexer lexer = new Lexer(code, false);
    for (Lexer.Token token = lexer.next(); token != Lexer.Token.END; token = lexer.next()) {
      if (token == Lexer.Token.STRING) {
        values.add(lexer.stringValue(lexer.start(), lexer.end()));
      }
    }
    return values;
  }

  /**
   * Takes whether the name is in a pattern that a top-level {@code const} or {@code let} takes
   * apart.
   */
  private void name(Lexer lexer, String code, boolean inPattern) {
    if ("riegmP_".indexOf(lexer.charAt(lexer.start())) < 0 || lexer.isProperty()) {
      return;
    }
    int after = lexer.skipSpace(lexer.end());
    char next = lexer.charAt(after);
    if (next == ':' && (lexer.follows("{") || lexer.follows(","))) {
      return;
    }
    boolean declared =
        lexer.follows("const")
            || lexer.follows("let")
            || lexer.follows("class")
            || (lexer.follows(",") && next != '.');
    if (((declared && lexer.depth() == 0) || (inPattern && !lexer.follows("=")))
        && (lexer.is("global")
            || lexer.is("PACKAGE")
            || lexer.is("__filename")
            || lexer.is("__dirname"))) {
      traits.add(Trait.REDECLARES);
    } else if (lexer.is("module")) {
      if ((next == '.' || next == '?') && !code.startsWith("exports", after + 1)) {
        traits.add(Trait.CONTEXT);
      }
    } else if (lexer.is("require")) {
      if (next == '(' && !lexer.follows("function")) {
        call(lexer, code, CompiledModule.Use.REQUIRE, after);
      } else if (!lexer.follows("typeof")) {
        traits.add(next == '.' ? Trait.CONTEXT : Trait.REQUIRE_ESCAPES);
      }
    } else if (lexer.is("import") && next == '(') {
      call(lexer, code, CompiledModule.Use.DYNAMIC, after);
    } else if ((lexer.is("import") && next == '.')
        || ((lexer.is("import") || lexer.is("export")) && lexer.depth() == 0)) {
      traits.add(Trait.ES_MODULE);
    } else if (lexer.is("PACKAGE")) {
      String field = next == '.' ? code.substring(after + 1, lexer.nameEnd(after + 1)) : "";
      traits.add(
          Set.of("", "source", "distribution", "dependencies").contains(field)
              ? Trait.WHOLE_PACKAGE
              : Trait.CONTEXT);
    } else if (lexer.is("__filename") || lexer.is("__dirname")) {
      traits.add(Trait.CONTEXT);
    }
  }

  private void call(Lexer lexer, String code, CompiledModule.Use use, int parenthesis) {
    int start = lexer.skipSpace(parenthesis + 1);
    char quote = lexer.charAt(start);
    if (quote == '"' || quote == '\'' || quote == '`') {
      int end = lexer.stringEnd(start);
      int close = lexer.skipSpace(end);
      boolean constant = quote != '`' || !code.substring(start, end).contains("${");
      if (constant && (lexer.charAt(close) == ')' || lexer.charAt(close) == ',')) {
        boolean first =
            lexer.follows("") || lexer.follows(";") || lexer.follows("{") || lexer.follows("}");
        boolean alone = first && lexer.charAt(close + 1) == ';';
        calls.add(
            new Call(
                use,
                lexer.stringValue(start, end),
                lexer.start(),
                start,
                end,
                alone,
                lexer.depth() == 0));
        return;
      }
    }
    if (!isMethod(code, parenthesis)) {
      traits.add(Trait.COMPUTED_CALL);
      calls.add(new Call(use, null, lexer.start(), start, start, false, false));
    }
  }

  /** Whether a body follows the parentheses, as in {@code class A { import(x) {} }}. */
  private static boolean isMethod(String code, int parenthesis) {
    Lexer ahead =
        new Lexer(code.substring(parenthesis, Math.min(code.length(), parenthesis + 2000)), false);
    Lexer.Token token = ahead.next();
    while (token != Lexer.Token.END && ahead.depth() > 0) {
      token = ahead.next();
    }
    return ahead.charAt(ahead.skipSpace(ahead.end())) == '{';
  }
}
