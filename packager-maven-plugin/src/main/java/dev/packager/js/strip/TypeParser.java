package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

/** Finds where a type ends. It must accept nothing that esbuild would refuse or end elsewhere. */
abstract class TypeParser extends Cursor {
  /** What the tokens after a name or a parenthesis may turn out to be. */
  enum Guess {
    TYPE_ARGUMENTS,
    TYPE_PARAMETERS,
    RETURN_TYPE
  }

  TypeParser(Tokens tokens, Dialect dialect) {
    super(tokens, dialect);
  }

  /** The token after that form, if one starts at the given token; else -1. */
  final int endOf(Guess guess, int start) {
    int from = at;
    int level = nesting;
    try {
      at = start;
      switch (guess) {
        case TYPE_ARGUMENTS -> typeArguments();
        case TYPE_PARAMETERS -> typeParameters(true);
        case RETURN_TYPE -> returnType();
      }
      return at;
    } catch (DeclinedException e) {
      return -1;
    } finally {
      at = from;
      nesting = level;
    }
  }

  final void eraseAnnotation() {
    if (eat(Token.COLON)) {
      int colon = at - 1;
      type();
      eraseTypeScript(colon);
    }
  }

  final void eraseReturnType() {
    if (eat(Token.COLON)) {
      int colon = at - 1;
      returnType();
      eraseTypeScript(colon);
    }
  }

  final void eraseTypeParameters() {
    if (is(Token.LESS)) {
      int start = at;
      typeParameters(true);
      eraseTypeScript(start);
    }
  }

  /** Reads an interface or a type alias, if one starts here. */
  final boolean eatTypeDeclaration() {
    if (kinds[at + 1] != Token.NAME || !sameLine(at + 1) || !(is("type") || is("interface"))) {
      return false;
    }
    boolean alias = is("type");
    at++;
    unless(!is("as") && !is("satisfies"));
    at++;
    typeParameters(false);
    if (alias) {
      expect(Token.ASSIGN);
      type();
      semicolon();
    } else {
      if (eat(Token.EXTENDS)) {
        typeReferences();
      }
      objectType();
    }
    return true;
  }

  final void typeReferences() {
    do {
      typeReference();
    } while (eat(Token.COMMA));
  }

  final void type() {
    type(true);
  }

  private void type(boolean conditional) {
    enter();
    if (startsFunctionType()) {
      eat("abstract");
      eat(Token.NEW);
      signature();
      expect(Token.ARROW);
      returnType();
    } else {
      eat(Token.BAR);
      do {
        typeOperand(conditional);
      } while (eat(Token.BAR) || eat(Token.AMPERSAND));
      if (conditional && sameLine(at) && eat(Token.EXTENDS)) {
        type(false);
        expect(Token.QUESTION);
        type();
        expect(Token.COLON);
        type();
      }
    }
    leave();
  }

  private boolean startsFunctionType() {
    if (!is(Token.OPEN_PAREN)) {
      return is(Token.LESS) || is(Token.NEW) || (is("abstract") && kinds[at + 1] == Token.NEW);
    }
    // In "(): (A | B) => c", the arrow is the function's own.
    Token second = kinds[at + 2];
    return afterBrackets() == Token.ARROW
        && (!isWord(at + 1)
            || second == Token.COLON
            || second == Token.COMMA
            || second == Token.QUESTION
            || second == Token.CLOSE_PAREN);
  }

  private void returnType() {
    boolean asserts = is("asserts") && sameLine(at + 1) && isSubject(at + 1);
    at += asserts ? 1 : 0;
    if (isSubject(at) && "is".equals(tokens.words[at + 1]) && sameLine(at + 1)) {
      unless(!isTypeOperator());
      at += 2;
      type();
    } else if (asserts) {
      at++;
    } else {
      type();
    }
  }

  private boolean isSubject(int token) {
    return kinds[token] == Token.NAME || kinds[token] == Token.THIS;
  }

  private boolean isTypeOperator() {
    return is("keyof") || is("readonly") || is("infer");
  }

  private void typeOperand(boolean conditional) {
    while (is("keyof") || is("readonly")) {
      at++;
      unless(!is("infer"));
    }
    if (eat("infer")) {
      name();
      if (eat(Token.EXTENDS)) {
        primaryType();
        unless(!conditional || is(Token.CLOSE_PAREN) || is(Token.CLOSE_BRACKET) || is(Token.COMMA));
      }
    } else if (eat("unique")) {
      unless(eat("symbol"));
    } else {
      primaryType();
    }
    while (sameLine(at) && eat(Token.OPEN_BRACKET)) {
      if (!is(Token.CLOSE_BRACKET)) {
        type();
      }
      expect(Token.CLOSE_BRACKET);
    }
  }

  private void primaryType() {
    switch (kinds[at]) {
      case STRING, NUMBER, TEMPLATE, LITERAL, VOID, THIS -> at++;
      case MINUS -> {
        at++;
        expect(Token.NUMBER);
      }
      case OPEN_PAREN -> {
        unless(!startsFunctionType());
        at++;
        type();
        expect(Token.CLOSE_PAREN);
      }
      case TEMPLATE_HEAD -> {
        at++;
        do {
          type();
        } while (eat(Token.TEMPLATE_MIDDLE));
        expect(Token.TEMPLATE_TAIL);
      }
      case TYPEOF -> {
        at++;
        entity();
        restOfReference();
      }
      case IMPORT -> {
        entity();
        if (is(Token.DOT)) {
          restOfReference();
        }
      }
      case OPEN_BRACKET -> tupleType();
      case OPEN_BRACE -> objectType();
      default -> typeReference();
    }
  }

  private void entity() {
    if (eat(Token.IMPORT)) {
      expect(Token.OPEN_PAREN);
      expect(Token.STRING);
      expect(Token.CLOSE_PAREN);
      unless(!is(Token.LESS));
    } else {
      word();
    }
  }

  private void typeReference() {
    unless(!isTypeOperator());
    switch (name()) {
      case "any", "unknown", "never", "object", "number", "string", "boolean", "bigint", "symbol" ->
          unless(!is(Token.LESS));
      default -> restOfReference();
    }
  }

  private void restOfReference() {
    while (eat(Token.DOT)) {
      name();
    }
    if (is(Token.LESS) && sameLine(at)) {
      typeArguments();
    }
  }

  private void typeArguments() {
    expect(Token.LESS);
    do {
      type();
    } while (eat(Token.COMMA));
    expect(Token.GREATER);
    unless(!is(Token.EQUALITY) || tokens.ends[at - 1] < tokens.starts[at]);
  }

  private void typeParameters(boolean mayBeConst) {
    if (!eat(Token.LESS)) {
      return;
    }
    do {
      unless(!eat(Token.CONST) || mayBeConst);
      unless(!name().equals("out"));
      if (eat(Token.EXTENDS)) {
        type();
      }
      if (eat(Token.ASSIGN)) {
        type();
      }
      endOfItem(Token.GREATER);
      // esbuild cannot read ",>=".
      unless(kinds[at - 1] != Token.COMMA || !tokens.source.startsWith(">=", tokens.starts[at]));
    } while (!eat(Token.GREATER));
  }

  private void tupleType() {
    at++;
    while (!eat(Token.CLOSE_BRACKET)) {
      eat(Token.ELLIPSIS);
      int colon = kinds[at + 1] == Token.QUESTION ? at + 2 : at + 1;
      if (is(Token.NAME) && kinds[colon] == Token.COLON && !isTypeOperator()) {
        at = colon + 1;
        type();
      } else {
        type();
        eat(Token.QUESTION);
      }
      endOfItem(Token.CLOSE_BRACKET);
    }
  }

  private void objectType() {
    expect(Token.OPEN_BRACE);
    while (!eat(Token.CLOSE_BRACE)) {
      boolean named = memberKey();
      if (is(Token.OPEN_PAREN) || is(Token.LESS)) {
        signature();
        if (eat(Token.COLON)) {
          returnType();
        }
      } else {
        unless(named);
        if (eat(Token.COLON)) {
          type();
        }
      }
      unless(eat(Token.SEMICOLON) || eat(Token.COMMA) || is(Token.CLOSE_BRACE) || !sameLine(at));
    }
  }

  /** Reads a member's modifiers and its key, if it has one. */
  private boolean memberKey() {
    at += is(Token.PLUS) || is(Token.MINUS) ? 1 : 0;
    int start = at;
    while (isWord(at) || is(Token.STRING) || is(Token.NUMBER)) {
      at++;
    }
    if (eat(Token.OPEN_BRACKET)) {
      if (is(Token.NAME) && (kinds[at + 1] == Token.COLON || kinds[at + 1] == Token.IN)) {
        at += 2;
        boolean mapped = kinds[at - 1] == Token.IN;
        type();
        if (mapped && eat("as")) {
          type();
        }
      } else {
        primaryType();
      }
      expect(Token.CLOSE_BRACKET);
      at += is(Token.PLUS) || is(Token.MINUS) ? 1 : 0;
    }
    boolean named = at > start;
    at += named && is(Token.QUESTION) ? 1 : 0;
    return named;
  }

  private void signature() {
    typeParameters(true);
    expect(Token.OPEN_PAREN);
    while (!eat(Token.CLOSE_PAREN)) {
      eat(Token.ELLIPSIS);
      if (eat(Token.OPEN_BRACE)) {
        namesUpTo(Token.CLOSE_BRACE);
      } else if (eat(Token.OPEN_BRACKET)) {
        namesUpTo(Token.CLOSE_BRACKET);
      } else {
        unless(eat(Token.NAME) || eat(Token.THIS) || eat("module"));
      }
      eat(Token.QUESTION);
      if (eat(Token.COLON)) {
        type();
      }
      endOfItem(Token.CLOSE_PAREN);
    }
  }

  private void namesUpTo(Token close) {
    while (!eat(close)) {
      name();
      if (close == Token.CLOSE_BRACE && eat(Token.COLON)) {
        name();
      }
      endOfItem(close);
    }
  }
}
