package dev.packager.js;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What an ES module exports, as far as its statements' first words tell.
 *
 * @param names the names that it exports itself
 * @param forwards what it takes from other modules, in order
 * @param onlyForwards whether it is sure to have no code, and no import for an effect alone
 */
public record ExportList(Set<String> names, List<Forward> forwards, boolean onlyForwards) {
  /** Stands for a whole module. */
  public static final String ALL = "*";

  /**
   * One export that comes from another module.
   *
   * @param imported its name there, or {@link #ALL}
   * @param exported its name here; {@link #ALL} for {@code export *}
   */
  public record Forward(String specifier, String imported, String exported) {}

  public static ExportList of(String code) {
    return new Reader(new Lexer(code, false)).read();
  }

  private static final class Reader {
    private final Lexer lexer;
    private final Set<String> names = new HashSet<>();

    /** With an import's local name in the place of the exported one. */
    private final List<Forward> imports = new ArrayList<>();

    private final Set<Integer> reexports = new HashSet<>();
    private final Map<String, List<String>> exportedAs = new HashMap<>();
    private boolean onlyForwards = true;
    private Lexer.Token token;

    Reader(Lexer lexer) {
      this.lexer = lexer;
      token = lexer.next();
    }

    ExportList read() {
      while (token != Lexer.Token.END) {
        boolean starts = lexer.depth() == 0 && !lexer.isProperty();
        if (starts && eat("export")) {
          export();
        } else if (starts && eat("import")) {
          from(clause(), false);
        } else {
          onlyForwards &= lexer.is(";") || token == Lexer.Token.STRING;
          token = lexer.next();
        }
      }
      List<Forward> forwards = new ArrayList<>();
      for (int i = 0; i < imports.size(); i++) {
        Forward each = imports.get(i);
        onlyForwards &= reexports.contains(i) || exportedAs.containsKey(each.exported());
        for (String name :
            reexports.contains(i)
                ? List.of(each.exported())
                : exportedAs.getOrDefault(each.exported(), List.of())) {
          forwards.add(new Forward(each.specifier(), each.imported(), name));
          names.add(name);
        }
      }
      names.remove(ALL);
      return new ExportList(names, forwards, onlyForwards);
    }

    private void export() {
      if (lexer.is("{") || lexer.is("*")) {
        List<Forward> clause = clause();
        if (lexer.is("from")) {
          from(clause, true);
        } else {
          for (Forward each : clause) {
            names.add(each.exported());
            exportedAs
                .computeIfAbsent(each.imported(), same -> new ArrayList<>())
                .add(each.exported());
          }
        }
        return;
      }
      onlyForwards = false;
      eat("async");
      if (eat("function") || eat("class") || eat("const") || eat("let") || eat("var")) {
        eat("*");
      }
      names.add(lexer.text());
    }

    /** Reads {@code a, {b as c}}, {@code * as d} or {@code *}. The specifier is still to come. */
    private List<Forward> clause() {
      List<Forward> clause = new ArrayList<>();
      if (token == Lexer.Token.NAME) {
        clause.add(new Forward("", "default", take()));
        eat(",");
      }
      if (eat("*")) {
        clause.add(new Forward("", ALL, eat("as") ? take() : ALL));
      } else if (eat("{")) {
        while (token != Lexer.Token.END && !eat("}")) {
          String name = take();
          clause.add(new Forward("", name, eat("as") ? take() : name));
          eat(",");
        }
      }
      return clause;
    }

    private void from(List<Forward> clause, boolean exports) {
      if (!eat("from") || token != Lexer.Token.STRING) {
        onlyForwards = false;
        return;
      }
      onlyForwards &= !clause.isEmpty();
      String specifier = lexer.stringValue(lexer.start(), lexer.end());
      for (Forward each : clause) {
        if (exports) {
          reexports.add(imports.size());
        }
        imports.add(new Forward(specifier, each.imported(), each.exported()));
      }
    }

    private String take() {
      String text = lexer.text();
      onlyForwards &= token == Lexer.Token.NAME;
      token = lexer.next();
      return text;
    }

    private boolean eat(String word) {
      boolean found = lexer.is(word);
      token = found ? lexer.next() : token;
      return found;
    }
  }
}
