package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

/** Reads expressions, and returns the {@link Shape} of each. */
abstract class ExpressionParser extends PatternParser {
  // What the code here may use.
  static final int AWAIT = 1;
  static final int YIELD = 1 << 1;
  static final int RETURN = 1 << 2;
  static final int THIS = 1 << 3;
  static final int ARGUMENTS = 1 << 4;
  static final int SUPER_MEMBER = 1 << 5;
  static final int SUPER_CALL = 1 << 6;
  static final int BREAK = 1 << 7;
  static final int CONTINUE = 1 << 8;

  int context;

  /** Whether this statement has a less-than sign, which may open types that we cannot read. */
  boolean afterLessThan;

  boolean importsDynamically;

  /** Whether any condition is one that esbuild could decide. */
  boolean mayHaveDeadCode;

  /** What the expression is a part of, where that changes what it may hold. */
  enum Place {
    ANYWHERE,
    AFTER_NEW,
    AFTER_EXTENDS
  }

  ExpressionParser(Tokens tokens, Dialect dialect) {
    super(tokens, dialect);
  }

  /** Reads an arrow function, if one starts here. */
  abstract boolean eatArrowFunction();

  abstract void functionExpression();

  abstract void classExpression();

  abstract void objectLiteral();

  final void allowed(int feature) {
    unless((context & feature) != 0);
  }

  final void noteCondition(int shape) {
    mayHaveDeadCode |= Shape.has(shape, Shape.DECIDED);
  }

  final int expression() {
    int shape = assignment();
    while (eat(Token.COMMA)) {
      shape = Shape.afterComma(assignment());
    }
    return shape;
  }

  @Override
  final int assignment() {
    enter();
    int shape = Shape.UNKNOWN;
    if (eat(Token.YIELD)) {
      restOfYield();
    } else if (eatArrowFunction()) {
      shape = Shape.NEW_OBJECT;
    } else if ((is(Token.OPEN_BRACKET) || is(Token.OPEN_BRACE))
        && afterBrackets() == Token.ASSIGN) {
      pattern(null);
      unless(initializer());
    } else {
      shape = afterCondition(binary(0));
    }
    leave();
    return shape;
  }

  private void restOfYield() {
    allowed(YIELD);
    switch (kinds[at]) {
      case CLOSE_PAREN, CLOSE_BRACKET, CLOSE_BRACE, COMMA, COLON, SEMICOLON -> {}
      case LESS -> throw new DeclinedException();
      default -> {
        if (sameLine(at)) {
          eat(Token.STAR);
          assignment();
        }
      }
    }
  }

  private int afterCondition(int left) {
    if (eat(Token.QUESTION)) {
      noteCondition(left);
      assignment();
      expect(Token.COLON);
      assignment();
      return Shape.UNKNOWN;
    }
    // A greater-than sign that is still here starts ">>=" or ">>>=".
    if (!is(Token.ASSIGN) && !is(Token.COMPOUND_ASSIGN) && !is(Token.GREATER)) {
      return left;
    }
    assignTo(left);
    boolean plain = is(Token.ASSIGN);
    at = operatorEnd();
    assignment();
    return plain ? Shape.UNKNOWN : Shape.DEFINITE;
  }

  /** Reads operands, and the operators between them that bind tighter than the given one. */
  private int binary(int precedence) {
    int left = unary();
    while (true) {
      Token operator = operator();
      if (operator == Token.NAME && precedence < Token.LESS.precedence && isCast()) {
        eraseCast();
      } else if (operator.precedence > precedence) {
        at = operatorEnd();
        afterLessThan |= operator == Token.LESS || operator == Token.SHIFT;
        unless(kinds[at - 1] != Token.GREATER || !mayFollowTypeArguments());
        enter();
        int right = binary(operator.precedence - (operator == Token.POWER ? 1 : 0));
        leave();
        noteCondition(operator.precedence <= Token.AND.precedence ? left | right : Shape.UNKNOWN);
        left = Shape.binary(operator, left, right);
      } else {
        return left;
      }
    }
  }

  /** The token here, with what touches a greater-than sign joined to it. */
  private Token operator() {
    if (!is(Token.GREATER)) {
      return kinds[at];
    }
    int last = operatorEnd() - 1;
    if (kinds[last] == Token.ASSIGN) {
      return last == at + 1 ? Token.GREATER : Token.COMPOUND_ASSIGN;
    }
    return last == at ? Token.GREATER : Token.SHIFT;
  }

  private int operatorEnd() {
    int last = at;
    while (kinds[last] == Token.GREATER
        && tokens.ends[last] == tokens.starts[last + 1]
        && (kinds[last + 1] == Token.ASSIGN
            || (kinds[last + 1] == Token.GREATER && last < at + 2))) {
      last++;
    }
    return last + 1;
  }

  private boolean mayFollowTypeArguments() {
    return dialect.typeScript()
        && afterLessThan
        && (startsArguments(at) || !sameLine(at) || is(Token.REGEXP) || isCast());
  }

  private boolean startsArguments(int token) {
    return kinds[token] == Token.OPEN_PAREN
        || kinds[token] == Token.TEMPLATE
        || kinds[token] == Token.TEMPLATE_HEAD;
  }

  private boolean isCast() {
    return (is("as") || is("satisfies")) && sameLine(at);
  }

  private void eraseCast() {
    int start = at++;
    if (!eat(Token.CONST)) {
      type();
    }
    eraseTypeScript(start);
    // Without its cast, "a + b as T * c" would multiply first.
    unless(kinds[at].precedence < Token.LESS.precedence);
    unless(
        !is(Token.ASSIGN) && !is(Token.COMPOUND_ASSIGN) && !is(Token.BAR) && !is(Token.AMPERSAND));
  }

  private int unary() {
    Token operator = kinds[at];
    switch (operator) {
      case NOT, TILDE, PLUS, MINUS, TYPEOF, VOID, DELETE, AWAIT, INCREMENT -> {
        if (operator == Token.AWAIT) {
          allowed(AWAIT);
        }
        boolean minusZero = operator == Token.MINUS && tokens.text(at + 1).equals("0");
        at++;
        enter();
        int operand = unary();
        leave();
        if (operator == Token.INCREMENT) {
          assignTo(operand);
          return Shape.DEFINITE;
        }
        return Shape.unary(operator, operand) | (minusZero ? Shape.INCOMPARABLE : 0);
      }
      default -> {
        int shape = operand(Place.ANYWHERE);
        if (is(Token.INCREMENT) && sameLine(at)) {
          assignTo(shape);
          at++;
          // JavaScript ends the statement before these, and esbuild does not.
          unless(!startsArguments(at) && !is(Token.OPEN_BRACKET));
          return Shape.DEFINITE;
        }
        return shape;
      }
    }
  }

  @Override
  final int operand() {
    return operand(Place.ANYWHERE);
  }

  /** Reads a primary expression, and the members and calls after it. */
  final int operand(Place place) {
    unless(place != Place.AFTER_NEW || !(is(Token.IMPORT) || is(Token.SUPER)));
    int shape = primary();
    boolean optional = false;
    for (boolean more = true; more; ) {
      switch (kinds[at]) {
        case DOT -> {
          at++;
          shape = member();
        }
        case QUESTION_DOT -> {
          unless(place != Place.AFTER_NEW);
          at++;
          optional = true;
          if (is(Token.LESS)) {
            unless(eraseTypeArguments(place) && is(Token.OPEN_PAREN));
          } else if (!is(Token.OPEN_PAREN) && !is(Token.OPEN_BRACKET)) {
            shape = member();
          }
        }
        case OPEN_BRACKET -> shape = index();
        case OPEN_PAREN -> {
          if (place == Place.AFTER_NEW) {
            return shape;
          }
          list(Token.CLOSE_PAREN);
          shape = Shape.UNKNOWN;
        }
        case TEMPLATE, TEMPLATE_HEAD -> {
          unless(!optional);
          template();
          shape = Shape.UNKNOWN;
        }
        case NOT -> more = eraseNonNull();
        case LESS -> more = eraseTypeArguments(place);
        default -> more = false;
      }
    }
    return optional ? shape & Shape.PRIVATE_MEMBER : shape;
  }

  private int member() {
    if (is(Token.PRIVATE_NAME)) {
      use();
      return Shape.MEMBER | Shape.PRIVATE_MEMBER;
    }
    expect(Token.NAME);
    return Shape.MEMBER;
  }

  private int index() {
    expect(Token.OPEN_BRACKET);
    expression();
    expect(Token.CLOSE_BRACKET);
    return Shape.MEMBER;
  }

  private boolean eraseNonNull() {
    if (!sameLine(at)) {
      return false;
    }
    // Without it, the dot of "1!.a" would be the number's.
    unless(kinds[at - 1] != Token.NUMBER);
    eraseTypeScript(at++);
    return true;
  }

  private boolean eraseTypeArguments(Place place) {
    int end = dialect.typeScript() ? endOf(Guess.TYPE_ARGUMENTS, at) : -1;
    if (end < 0) {
      return false;
    }
    int start = at;
    at = end;
    eraseTypeScript(start);
    unless(
        startsArguments(at)
            || (place == Place.AFTER_EXTENDS && (is(Token.OPEN_BRACE) || is("implements"))));
    return true;
  }

  /** Reads the arguments of a call, or the elements of an array. */
  private void list(Token close) {
    at++;
    while (!eat(close)) {
      if (close != Token.CLOSE_BRACKET || !eat(Token.COMMA)) {
        eat(Token.ELLIPSIS);
        assignment();
        endOfItem(close);
      }
    }
  }

  private int template() {
    if (eat(Token.TEMPLATE)) {
      return Shape.string(tokens.unquoted(at - 1));
    }
    at++;
    do {
      expression();
    } while (eat(Token.TEMPLATE_MIDDLE));
    expect(Token.TEMPLATE_TAIL);
    return Shape.UNKNOWN;
  }

  private int primary() {
    switch (kinds[at]) {
      case NAME -> {
        if (!startsFunction()) {
          use();
          return Shape.VARIABLE;
        }
        functionExpression();
      }
      case FUNCTION -> functionExpression();
      case CLASS -> classExpression();
      case OPEN_BRACE -> objectLiteral();
      case OPEN_BRACKET -> list(Token.CLOSE_BRACKET);
      case REGEXP -> at++;
      case NUMBER, LITERAL -> {
        return "NaN".equals(tokens.words[at++]) ? Shape.INCOMPARABLE : Shape.CONSTANT;
      }
      case STRING -> {
        return Shape.string(tokens.unquoted(at++));
      }
      case TEMPLATE, TEMPLATE_HEAD -> {
        return template();
      }
      case OPEN_PAREN -> {
        at++;
        int shape = expression();
        expect(Token.CLOSE_PAREN);
        return Shape.parenthesized(shape);
      }
      default -> {
        return keyword();
      }
    }
    return Shape.NEW_OBJECT;
  }

  final boolean startsFunction() {
    return is(Token.FUNCTION)
        || (kinds[at + 1] == Token.FUNCTION && is("async") && sameLine(at + 1));
  }

  private int keyword() {
    switch (kinds[at++]) {
      case THIS -> allowed(THIS);
      case ARGUMENTS -> allowed(ARGUMENTS);
      case NEW -> restOfNew();
      case IMPORT -> restOfImport();
      case SUPER -> {
        allowed(is(Token.OPEN_PAREN) ? SUPER_CALL : SUPER_MEMBER);
        if (eat(Token.DOT)) {
          expect(Token.NAME);
          return Shape.MEMBER | Shape.SUPER_MEMBER;
        } else if (!is(Token.OPEN_PAREN)) {
          return index() | Shape.SUPER_MEMBER;
        }
      }
      default -> throw new DeclinedException();
    }
    return Shape.UNKNOWN;
  }

  private void restOfNew() {
    if (eat(Token.DOT)) {
      allowed(THIS);
      unless(eat("target"));
      return;
    }
    enter();
    operand(Place.AFTER_NEW);
    leave();
    if (is(Token.OPEN_PAREN)) {
      list(Token.CLOSE_PAREN);
    }
  }

  /** Writes {@code import("x")} just so, which is how the bundler's planner finds it. */
  private void restOfImport() {
    expect(Token.OPEN_PAREN);
    expect(Token.STRING);
    expect(Token.CLOSE_PAREN);
    String specifier = tokens.unquoted(at - 2);
    unless(specifier.indexOf('"') < 0 && specifier.indexOf('\\') < 0);
    tokens.erase(at - 3, at - 1);
    tokens.replace(at - 4, "import(\"" + specifier + "\"");
    importsDynamically = true;
  }
}
