package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

import dev.packager.js.strip.Scope.Binding;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads statements and declarations. */
abstract class StatementParser extends ClassParser {
  StatementParser(Tokens tokens, Dialect dialect) {
    super(tokens, dialect);
  }

  @Override
  final void block(Scope.Kind kind) {
    expect(Token.OPEN_BRACE);
    openScope(kind);
    while (!eat(Token.CLOSE_BRACE)) {
      item();
    }
    closeScope();
  }

  /** Reads a declaration or a statement. */
  final void item() {
    int start = at;
    boolean outer = afterLessThan;
    afterLessThan = false;
    if (!eatDeclaration(null)) {
      statement();
    }
    afterLessThan = outer;
    // A lone "return" with more after it has probably lost its value to the next line.
    unless(kinds[start] != Token.RETURN || at > start + 1 || endsCase());
  }

  /**
   * Reads a declaration, if one starts here.
   *
   * @param defaultName for a function or class that may have no name of its own
   */
  final boolean eatDeclaration(@Nullable String defaultName) {
    int start = at;
    if (is(Token.VAR) || is(Token.LET) || is(Token.CONST)) {
      variables();
      semicolon();
    } else if (startsFunction()) {
      // In a block, it would be hoisted differently in the sloppy code that we write.
      unless(scope.kind == Scope.Kind.BODY);
      int features = functionKeyword();
      String name = nameOr(defaultName);
      if (restOfFunction(features, Method.NONE)) {
        declare(name, Binding.LET);
      } else {
        eraseTypeScript(start);
      }
    } else if (is(Token.CLASS) || (kinds[at + 1] == Token.CLASS && is("abstract"))) {
      if (eat("abstract")) {
        unless(sameLine(at));
        eraseTypeScript(start);
      }
      at++;
      String name = nameOr(defaultName);
      declare(name, Binding.LET);
      restOfClass(name);
    } else if (eatTypeDeclaration()) {
      eraseTypeScript(start);
    }
    return at > start;
  }

  private String nameOr(@Nullable String defaultName) {
    if (defaultName == null || is(Token.NAME)) {
      return name();
    }
    tokens.replace(at - 1, tokens.text(at - 1) + " " + defaultName);
    return defaultName;
  }

  private Binding variableKeyword() {
    Token keyword = kinds[at++];
    return keyword == Token.VAR ? Binding.VAR : keyword == Token.LET ? Binding.LET : Binding.CONST;
  }

  private void variables() {
    Binding binding = variableKeyword();
    do {
      boolean simple = is(Token.NAME);
      pattern(binding);
      if (simple && is(Token.NOT) && kinds[at + 1] == Token.COLON && sameLine(at)) {
        eraseTypeScript(at++);
      }
      eraseAnnotation();
      unless(initializer() || (simple && binding != Binding.CONST));
    } while (eat(Token.COMMA));
  }

  private void statement() {
    enter();
    switch (kinds[at]) {
      case OPEN_BRACE -> block(Scope.Kind.BLOCK);
      case SEMICOLON -> at++;
      case IF -> ifStatement();
      case FOR -> forStatement();
      case WHILE -> {
        at++;
        condition();
        loopBody();
      }
      case DO -> {
        at++;
        loopBody();
        expect(Token.WHILE);
        condition();
        semicolon();
      }
      case SWITCH -> switchStatement();
      case TRY -> tryStatement();
      default -> {
        if (is(Token.NAME) && kinds[at + 1] == Token.COLON) {
          labelled();
        } else {
          simpleStatement();
          semicolon();
        }
      }
    }
    leave();
  }

  private void simpleStatement() {
    if (eat(Token.RETURN)) {
      allowed(RETURN);
      if (sameLine(at) && !is(Token.SEMICOLON) && !is(Token.CLOSE_BRACE)) {
        expression();
      }
    } else if (eat(Token.THROW)) {
      unless(sameLine(at));
      expression();
    } else if (is(Token.BREAK) || is(Token.CONTINUE)) {
      boolean breaks = kinds[at++] == Token.BREAK;
      if (is(Token.NAME) && sameLine(at)) {
        Boolean isLoop = labels.get(name());
        unless(isLoop != null && (breaks || isLoop));
      } else {
        allowed(breaks ? BREAK : CONTINUE);
      }
    } else if (is(Token.VAR)) {
      variables();
    } else if (!eat(Token.DEBUGGER)) {
      unless(!startsFunction() && !is(Token.CLASS));
      // A lone string may be a directive, and a lone name one of TypeScript's keywords.
      unless(!Shape.has(expression(), Shape.CONSTANT | Shape.VARIABLE));
    }
  }

  private int condition() {
    expect(Token.OPEN_PAREN);
    int shape = expression();
    expect(Token.CLOSE_PAREN);
    return shape;
  }

  private void ifStatement() {
    while (eat(Token.IF)) {
      noteCondition(condition());
      statement();
      if (!eat(Token.ELSE)) {
        return;
      }
    }
    statement();
  }

  private void labelled() {
    Map<String, Boolean> outer = labels;
    labels = new HashMap<>(outer);
    String label = name();
    at++;
    unless(labels.put(label, is(Token.FOR) || is(Token.WHILE) || is(Token.DO)) == null);
    statement();
    labels = outer;
  }

  private void loopBody() {
    int outer = context;
    context |= BREAK | CONTINUE;
    statement();
    context = outer;
  }

  private void forStatement() {
    at++;
    boolean awaits = eat(Token.AWAIT);
    if (awaits) {
      allowed(AWAIT);
    }
    expect(Token.OPEN_PAREN);
    openScope(Scope.Kind.BLOCK);
    boolean declares = is(Token.VAR) || is(Token.LET) || is(Token.CONST);
    if (!awaits && hasThreeClauses()) {
      if (declares) {
        variables();
      } else if (!is(Token.SEMICOLON)) {
        expression();
      }
      expect(Token.SEMICOLON);
      if (!is(Token.SEMICOLON)) {
        expression();
      }
      expect(Token.SEMICOLON);
      if (!is(Token.CLOSE_PAREN)) {
        expression();
      }
    } else {
      unless(!is("async"));
      pattern(declares ? variableKeyword() : null);
      if (!awaits && eat(Token.IN)) {
        expression();
      } else {
        unless(eat("of"));
        assignment();
      }
    }
    expect(Token.CLOSE_PAREN);
    loopBody();
    closeScope();
  }

  /** Whether a semicolon comes before any {@code in}, which the first clause may not hold. */
  private boolean hasThreeClauses() {
    int end = tokens.partners[at - 1];
    int token = at;
    while (token < end && kinds[token] != Token.SEMICOLON && kinds[token] != Token.IN) {
      token = Math.max(token + 1, tokens.partners[token]);
    }
    return kinds[token] == Token.SEMICOLON;
  }

  private void switchStatement() {
    at++;
    int subject = condition();
    expect(Token.OPEN_BRACE);
    openScope(Scope.Kind.BLOCK);
    int outer = context;
    context |= BREAK;
    Set<String> cases = new HashSet<>();
    while (!eat(Token.CLOSE_BRACE)) {
      int start = at;
      if (!eat(Token.DEFAULT)) {
        expect(Token.CASE);
        Shape.comparable(subject, expression());
      }
      unless(cases.add(spelling(start)));
      expect(Token.COLON);
      while (!endsCase()) {
        item();
      }
    }
    context = outer;
    closeScope();
  }

  /** What was read since a token, the same however it quotes a string or writes a number. */
  private String spelling(int start) {
    StringBuilder text = new StringBuilder();
    for (int token = start; token < at; token++) {
      try {
        text.append(
            kinds[token] == Token.NUMBER ? Long.decode(tokens.text(token)) : tokens.text(token));
      } catch (NumberFormatException e) {
        throw new DeclinedException();
      }
    }
    return text.toString().replace('\'', '"').replace('`', '"');
  }

  private boolean endsCase() {
    return is(Token.CASE) || is(Token.DEFAULT) || is(Token.CLOSE_BRACE);
  }

  private void tryStatement() {
    at++;
    block(Scope.Kind.BLOCK);
    unless(is(Token.CATCH) || is(Token.FINALLY));
    if (eat(Token.CATCH)) {
      openScope(Scope.Kind.PARAMETERS);
      if (eat(Token.OPEN_PAREN)) {
        pattern(Binding.LET);
        eraseAnnotation();
        expect(Token.CLOSE_PAREN);
      }
      block(Scope.Kind.BLOCK);
      closeScope();
    }
    if (eat(Token.FINALLY)) {
      block(Scope.Kind.BLOCK);
    }
  }
}
