package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

import dev.packager.js.strip.Linkage.Import;
import dev.packager.js.strip.Linkage.Request;
import dev.packager.js.strip.Scope.Binding;
import java.util.ArrayList;
import java.util.List;

/** Reads a whole module, and points each use of an import at the module that it comes from. */
final class ModuleParser extends StatementParser {
  private final Linkage linkage;
  private final List<Alias> localExports = new ArrayList<>();

  /** The variables that {@code export default} names, which could be types. */
  private final List<String> mustExist = new ArrayList<>();

  /** {@code from as to}, in the braces of an import or an export. */
  private record Alias(String from, String to) {}

  ModuleParser(Tokens tokens, Dialect dialect) {
    super(tokens, dialect);
    linkage = new Linkage(tokens);
  }

  Linkage module() {
    boolean isModule = false;
    while (!is(Token.END)) {
      int start = at;
      afterLessThan = false;
      if (kinds[at + 1] != Token.OPEN_PAREN && eat(Token.IMPORT)) {
        isModule = true;
        restOfImport();
        tokens.erase(start, at);
      } else if (eat(Token.EXPORT)) {
        linkage.hasExports = true;
        restOfExport(start);
      } else {
        item();
      }
    }
    unless(isModule || linkage.hasExports);
    for (Use use : uses) {
      resolve(use);
    }
    resolveExports();
    return linkage;
  }

  private void restOfImport() {
    if (is(Token.STRING)) {
      linkage.request(specifier(), true);
      return;
    }
    boolean typesOnly = is("type") && kinds[at + 1] != Token.COMMA && !isFrom(at + 1);
    if (typesOnly) {
      eraseTypeScript(at++);
    }
    List<Alias> names = new ArrayList<>();
    boolean more = !is(Token.NAME);
    if (!more) {
      names.add(new Alias("default", name()));
      more = !typesOnly && eat(Token.COMMA);
    }
    if (more && eat(Token.STAR)) {
      unless(eat("as"));
      names.add(new Alias(Linkage.NAMESPACE, name()));
    } else if (more) {
      aliases(names, true);
    }
    unless(eat("from"));
    Request request = linkage.request(specifier(), !typesOnly && dialect.keepsImports());
    for (Alias alias : typesOnly ? List.<Alias>of() : names) {
      declare(alias.to(), Binding.CONST);
      Import imported = new Import(request, alias.from());
      linkage.imports.put(alias.to(), imported);
      if (names.size() == 1 && alias.from().equals(Linkage.NAMESPACE)) {
        request.variable = alias.to();
      }
      if (dialect.keepsImports()) {
        imported.keep();
      }
    }
  }

  private boolean isFrom(int token) {
    return "from".equals(tokens.words[token]);
  }

  /** Reads the string that ends the statement, and returns its token. */
  private int specifier() {
    expect(Token.STRING);
    int token = at - 1;
    unless(tokens.text(token).indexOf('\\') < 0);
    semicolon();
    return token;
  }

  /** Reads names in braces, and adds those that are not marked as types. */
  private void aliases(List<Alias> names, boolean declares) {
    expect(Token.OPEN_BRACE);
    while (!eat(Token.CLOSE_BRACE)) {
      boolean isType = is("type") && isWord(at + 1) && !"as".equals(tokens.words[at + 1]);
      if (isType) {
        eraseTypeScript(at++);
      }
      String from = word();
      String to = eat("as") ? word() : from;
      unless(!declares || kinds[at - 1] == Token.NAME);
      if (!isType) {
        names.add(new Alias(from, to));
      }
      endOfItem(Token.CLOSE_BRACE);
    }
  }

  private void restOfExport(int start) {
    int declared = topNames.size();
    if (eat(Token.DEFAULT)) {
      restOfDefault(start);
    } else if (eatDeclaration(null)) {
      tokens.erase(start, start + 1);
      for (String name : topNames.subList(declared, topNames.size())) {
        linkage.export(name, name);
      }
    } else {
      boolean typesOnly = is("type") && kinds[at + 1] == Token.OPEN_BRACE && sameLine(at + 1);
      if (typesOnly) {
        eraseTypeScript(at++);
      }
      exportList(typesOnly);
      tokens.erase(start, at);
    }
  }

  private void restOfDefault(int start) {
    String generated = linkage.unique("stdin_default");
    int declared = topNames.size();
    unless(!is(Token.VAR) && !is(Token.LET) && !is(Token.CONST) && !is("type"));
    if (eatDeclaration(generated)) {
      tokens.erase(start, start + 2);
      if (topNames.size() > declared) {
        linkage.export("default", topNames.get(declared));
      }
      return;
    }
    if (Shape.has(assignment(), Shape.VARIABLE) && dialect.typeScript()) {
      mustExist.add(tokens.text(lastUse().token));
    }
    semicolon();
    tokens.replace(start, "var");
    tokens.replace(start + 1, generated + " =");
    linkage.export("default", generated);
  }

  private void exportList(boolean typesOnly) {
    List<Alias> names = new ArrayList<>();
    int open = at;
    if (!eat(Token.STAR)) {
      aliases(names, false);
    } else if (eat("as")) {
      names.add(new Alias(Linkage.NAMESPACE, is(Token.DEFAULT) ? word() : name()));
    } else {
      unless(eat("from"));
      linkage.request(specifier(), true).exportsAll = true;
      return;
    }
    if (eat("from")) {
      Request request = linkage.request(specifier(), !typesOnly && dialect.keepsImports());
      for (Alias alias : typesOnly ? List.<Alias>of() : names) {
        linkage.export(alias.to(), linkage.use(new Import(request, alias.from())));
      }
      return;
    }
    for (int token = open; token < at; token++) {
      unless(kinds[open] != Token.STAR && (!isWord(token) || isAliasOrName(token)));
    }
    semicolon();
    localExports.addAll(typesOnly ? List.of() : names);
  }

  private boolean isAliasOrName(int token) {
    return kinds[token] == Token.NAME
        || ("as".equals(tokens.words[token - 1]) && isWord(token - 2));
  }

  private void resolveExports() {
    for (String name : mustExist) {
      unless(top.find(name) != null);
    }
    for (Alias alias : localExports) {
      Import imported = linkage.imports.get(alias.from());
      if (top.find(alias.from()) == null) {
        // It is a type, as far as one file can tell.
        unless(dialect.typeScript());
      } else {
        linkage.export(alias.to(), imported == null ? alias.from() : linkage.use(imported));
      }
    }
  }

  private void resolve(Use use) {
    int token = use.token;
    String name = tokens.text(token);
    Import imported = linkage.imports.get(name);
    if ((imported == null && !use.assigned && kinds[token] == Token.NAME)
        || tokens.isErased(token)) {
      return;
    }
    Scope declaring = use.scope.find(name);
    if (declaring == null) {
      unless(kinds[token] == Token.NAME);
      return;
    }
    unless(!use.assigned || !declaring.isConstant(name));
    if (imported != null && declaring.parent == null) {
      tokens.replace(
          token, use.shorthand ? name + ": " + linkage.use(imported) : rewritten(token, imported));
    }
  }

  private String rewritten(int token, Import imported) {
    String value = linkage.use(imported);
    int next = token + 1;
    while (tokens.isErased(next) || kinds[next] == Token.CLOSE_PAREN) {
      next++;
    }
    boolean constructed = token > 0 && kinds[token - 1] == Token.NEW;
    boolean called =
        switch (kinds[next]) {
          case OPEN_PAREN -> !constructed;
          case QUESTION_DOT -> kinds[next + 1] == Token.OPEN_PAREN || kinds[next + 1] == Token.LESS;
          default -> false;
        };
    if (imported.name().equals(Linkage.NAMESPACE)) {
      unless(kinds[token + 1] == Token.DOT || !(called || constructed));
      return value;
    }
    // The module must not become the function's "this".
    return called ? "(0, " + value + ")" : value;
  }
}
