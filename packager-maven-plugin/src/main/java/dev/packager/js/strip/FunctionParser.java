package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

import dev.packager.js.strip.Scope.Binding;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads functions, methods and object literals. */
abstract class FunctionParser extends ExpressionParser {
  private static final int IN_FUNCTION = RETURN | THIS | ARGUMENTS;

  // The roles of a member. For each key, only one member may have each.
  private static final int READS = 1;
  private static final int WRITES = 2;

  /** The labels around the code here, and whether each is a loop's. */
  Map<String, Boolean> labels = Map.of();

  /** What the words before a key make of its member. */
  enum Method {
    NONE(0, READS | WRITES),
    ASYNC(AWAIT, READS | WRITES),
    GENERATOR(YIELD, READS | WRITES),
    ASYNC_GENERATOR(AWAIT | YIELD, READS | WRITES),
    GETTER(0, READS),
    SETTER(0, WRITES);

    private final int context;

    final int roles;

    Method(int context, int roles) {
      this.context = context;
      this.roles = roles;
    }

    boolean isAccessor() {
      return this == GETTER || this == SETTER;
    }
  }

  FunctionParser(Tokens tokens, Dialect dialect) {
    super(tokens, dialect);
  }

  /** Reads braces and the statements in them. */
  abstract void block(Scope.Kind kind);

  /** Reads the statements of a function or a static block. */
  final void body(int features) {
    int outer = context;
    Map<String, Boolean> outerLabels = labels;
    context = features;
    labels = Map.of();
    block(Scope.Kind.BODY);
    context = outer;
    labels = outerLabels;
  }

  /** Reads up to the name of a function, and returns what its body may use. */
  final int functionKeyword() {
    int features = IN_FUNCTION | (eat("async") ? AWAIT : 0);
    expect(Token.FUNCTION);
    return features | (eat(Token.STAR) ? YIELD : 0);
  }

  @Override
  final void functionExpression() {
    int features = functionKeyword();
    openScope(Scope.Kind.BLOCK);
    if (is(Token.NAME)) {
      declare(name(), Binding.CONST);
    }
    unless(restOfFunction(features, Method.NONE));
    closeScope();
  }

  /** Reads from after a function's name. Returns false for a signature with no body. */
  final boolean restOfFunction(int features, Method method) {
    eraseTypeParameters();
    openScope(Scope.Kind.PARAMETERS);
    int open = at;
    if (kinds[at + 1] == Token.THIS && !method.isAccessor()) {
      at += 2;
      eraseAnnotation();
      endOfItem(Token.CLOSE_PAREN);
      eraseTypeScript(open + 1);
    } else {
      at++;
    }
    unless(kinds[open] == Token.OPEN_PAREN);
    int count = parameters(features);
    unless(method != Method.GETTER || count == 0);
    unless(method != Method.SETTER || (count == 1 && kinds[open + 1] != Token.ELLIPSIS));
    eraseReturnType();
    boolean hasBody = is(Token.OPEN_BRACE);
    if (hasBody) {
      body(features);
    } else {
      semicolon();
    }
    closeScope();
    return hasBody;
  }

  /** Reads from after the opening parenthesis, and returns the number of parameters. */
  private int parameters(int features) {
    int outer = context;
    context = features & ~(AWAIT | YIELD);
    int count = 0;
    for (; !eat(Token.CLOSE_PAREN); count++) {
      boolean rest = eat(Token.ELLIPSIS);
      pattern(Binding.LET);
      if (!rest && is(Token.QUESTION)) {
        eraseTypeScript(at++);
        unless(!is(Token.ASSIGN));
      }
      eraseAnnotation();
      unless(!rest || is(Token.CLOSE_PAREN));
      initializer();
      endOfItem(Token.CLOSE_PAREN);
    }
    context = outer;
    return count;
  }

  @Override
  final boolean eatArrowFunction() {
    boolean async =
        is(Token.NAME) && is("async") && sameLine(at + 1) && startsArrowFunction(at + 1);
    if (!async && !startsArrowFunction(at)) {
      return false;
    }
    at += async ? 1 : 0;
    int outer = context;
    context &= THIS | ARGUMENTS | SUPER_MEMBER | SUPER_CALL;
    context |= RETURN | (async ? AWAIT : 0);
    eraseTypeParameters();
    openScope(Scope.Kind.PARAMETERS);
    if (eat(Token.OPEN_PAREN)) {
      parameters(context);
      unless(sameLine(at));
      eraseReturnType();
    } else {
      declare(name(), Binding.LET);
    }
    unless(sameLine(at) && eat(Token.ARROW));
    if (is(Token.OPEN_BRACE)) {
      body(context);
    } else {
      assignment();
    }
    closeScope();
    context = outer;
    return true;
  }

  private boolean startsArrowFunction(int token) {
    if (kinds[token] == Token.NAME) {
      return kinds[token + 1] == Token.ARROW;
    }
    int open =
        kinds[token] == Token.LESS && dialect.typeScript()
            ? endOf(Guess.TYPE_PARAMETERS, token)
            : token;
    if (open < 0 || kinds[open] != Token.OPEN_PAREN) {
      return false;
    }
    int after = tokens.partners[open] + 1;
    if (kinds[after] == Token.COLON && dialect.typeScript()) {
      after = endOf(Guess.RETURN_TYPE, after + 1);
    }
    return after >= 0 && kinds[after] == Token.ARROW;
  }

  /** Reads the words and the star before a key. */
  final Method methodPrefix() {
    if (is(Token.NAME) && isModifier()) {
      if (eat("async")) {
        return eat(Token.STAR) ? Method.ASYNC_GENERATOR : Method.ASYNC;
      } else if (eat("get")) {
        return Method.GETTER;
      } else if (eat("set")) {
        return Method.SETTER;
      }
    }
    return eat(Token.STAR) ? Method.GENERATOR : Method.NONE;
  }

  /** Whether a key follows the word here, which then is no key itself. */
  final boolean isModifier() {
    return switch (kinds[at + 1]) {
      case STRING, NUMBER, OPEN_BRACKET, PRIVATE_NAME, STAR -> sameLine(at + 1);
      default -> isWord(at + 1) && sameLine(at + 1);
    };
  }

  /** Reads from after a method's key. Returns false for a signature with no body. */
  final boolean restOfMethod(Method method, int features) {
    return restOfFunction(IN_FUNCTION | SUPER_MEMBER | method.context | features, method);
  }

  /** Declines a key that is there twice. */
  static void claim(Map<String, Integer> keys, @Nullable String key, int roles) {
    if (key != null) {
      int claimed = keys.getOrDefault(key, 0);
      unless((claimed & roles) == 0);
      keys.put(key, claimed | roles);
    }
  }

  @Override
  final void objectLiteral() {
    Map<String, Integer> keys = new HashMap<>();
    at++;
    while (!eat(Token.CLOSE_BRACE)) {
      if (eat(Token.ELLIPSIS)) {
        assignment();
      } else {
        property(keys);
      }
      endOfItem(Token.CLOSE_BRACE);
    }
  }

  private void property(Map<String, Integer> keys) {
    Method method = methodPrefix();
    int start = at;
    claim(keys, key(), method.roles);
    if (method != Method.NONE || is(Token.OPEN_PAREN) || is(Token.LESS)) {
      unless(restOfMethod(method, 0));
    } else if (eat(Token.COLON)) {
      assignment();
    } else {
      at = start;
      unless(is(Token.NAME));
      use();
      lastUse().shorthand = true;
    }
  }
}
