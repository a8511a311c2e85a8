package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

import dev.packager.model.PackagePaths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a module imports and exports, and the variables that stand for those in CommonJS. */
public final class Linkage {
  /** Stands among the names of an import for the whole module. */
  static final String NAMESPACE = "*";

  /** A statement that names another module. */
  public static final class Request {
    /** The token of the specifier. */
    final int specifier;

    /** Whether the module is required; an import that only brings types is not. */
    boolean needed;

    /** Whether anything reads from the module. */
    boolean used;

    /** Whether it is {@code export *}. */
    boolean exportsAll;

    /** Whether a CommonJS module must be made to look like an ES module. */
    boolean converts;

    @Nullable String variable;

    private Request(int specifier) {
      this.specifier = specifier;
    }
  }

  /** One export of another module, or its namespace. */
  record Import(Request request, String name) {
    void keep() {
      request.needed = true;
      request.converts |=
          name.equals(NAMESPACE) || name.equals("default") || name.equals("__esModule");
    }
  }

  final List<Request> requests = new ArrayList<>();

  /** By their names in this module. */
  final Map<String, Import> imports = new HashMap<>();

  /** The expression for each exported name. */
  final SortedMap<String, String> exports = new TreeMap<>();

  /** Whether there is an export statement, if only of types. */
  boolean hasExports;

  private final Tokens tokens;
  private final Set<String> generated = new HashSet<>();
  private final Map<String, Integer> lastNumbers = new HashMap<>();

  Linkage(Tokens tokens) {
    this.tokens = tokens;
  }

  Request request(int specifier, boolean needed) {
    Request request = new Request(specifier);
    request.needed = needed;
    requests.add(request);
    return request;
  }

  void export(String name, String expression) {
    unless(!name.startsWith("__") && exports.put(name, expression) == null);
  }

  /** Keeps an import, and returns the expression that reads its present value. */
  String use(Import used) {
    used.keep();
    used.request().used = true;
    String variable = variable(used.request());
    return used.name().equals(NAMESPACE) ? variable : variable + "." + used.name();
  }

  /** The variable that holds the module, named after its file. */
  String variable(Request request) {
    if (request.variable == null) {
      String path = PackagePaths.withoutExtension(tokens.unquoted(request.specifier));
      int start = path.length();
      while (start > 0 && Tokenizer.isNamePart(path.charAt(start - 1))) {
        start--;
      }
      request.variable = unique("import_" + path.substring(start));
    }
    return request.variable;
  }

  /** A name that nothing in the file has, in any scope. */
  String unique(String wanted) {
    String name = wanted;
    while (tokens.vocabulary.contains(name) || !generated.add(name)) {
      int number = lastNumbers.getOrDefault(wanted, 1) + 1;
      lastNumbers.put(wanted, number);
      name = wanted + number;
    }
    return name;
  }
}
