package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;
import static java.util.Objects.requireNonNull;

import dev.packager.js.strip.Scope.Binding;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what declares or assigns to variables, and notes where each one is used. */
abstract class PatternParser extends TypeParser {
  final Scope top = new Scope(null, Scope.Kind.BODY);
  Scope scope = top;

  final List<Use> uses = new ArrayList<>();

  /** The module's own names, in the order of their declarations. */
  final List<String> topNames = new ArrayList<>();

  /** A token that names a variable or a private member. */
  static final class Use {
    final int token;
    final Scope scope;
    boolean assigned;

    /** Whether it is also the key of a property, as in <code>{ a }</code>. */
    boolean shorthand;

    private Use(int token, Scope scope) {
      this.token = token;
      this.scope = scope;
    }
  }

  PatternParser(Tokens tokens, Dialect dialect) {
    super(tokens, dialect);
  }

  /** Reads an expression without a comma, and returns its {@link Shape}. */
  abstract int assignment();

  /** Reads an expression with no operator outside its brackets. */
  abstract int operand();

  final void openScope(Scope.Kind kind) {
    scope = new Scope(scope, kind);
  }

  final void closeScope() {
    scope = requireNonNull(scope.parent);
  }

  final void declare(String name, Binding binding) {
    scope.declare(name, binding);
    if (scope.parent == null) {
      topNames.add(name);
    }
  }

  /** Reads the name here as a use. */
  final void use() {
    uses.add(new Use(at++, scope));
  }

  final Use lastUse() {
    return uses.get(uses.size() - 1);
  }

  /** Notes that the expression just read is assigned to. */
  final void assignTo(int shape) {
    unless(Shape.has(shape, Shape.VARIABLE | Shape.MEMBER));
    if (Shape.has(shape, Shape.VARIABLE | Shape.PRIVATE_MEMBER)) {
      lastUse().assigned = true;
    }
  }

  /** Reads a name or a destructuring pattern. With no binding, it assigns and does not declare. */
  final void pattern(@Nullable Binding binding) {
    if (eat(Token.OPEN_BRACKET)) {
      arrayPattern(binding);
    } else if (eat(Token.OPEN_BRACE)) {
      objectPattern(binding);
    } else {
      target(binding);
    }
  }

  private void target(@Nullable Binding binding) {
    if (binding == null) {
      assignTo(operand());
    } else {
      declare(name(), binding);
    }
  }

  private void arrayPattern(@Nullable Binding binding) {
    while (!eat(Token.CLOSE_BRACKET)) {
      if (eat(Token.ELLIPSIS)) {
        pattern(binding);
        unless(is(Token.CLOSE_BRACKET));
      } else if (!eat(Token.COMMA)) {
        pattern(binding);
        initializer();
        endOfItem(Token.CLOSE_BRACKET);
      }
    }
  }

  private void objectPattern(@Nullable Binding binding) {
    while (!eat(Token.CLOSE_BRACE)) {
      if (eat(Token.ELLIPSIS)) {
        target(binding);
        unless(is(Token.CLOSE_BRACE));
        continue;
      }
      int start = at;
      key();
      if (eat(Token.COLON)) {
        pattern(binding);
      } else {
        at = start;
        target(binding);
        unless(at == start + 1);
      }
      initializer();
      endOfItem(Token.CLOSE_BRACE);
    }
  }

  /** Reads an equals sign and a value, if they are here. */
  final boolean initializer() {
    if (!eat(Token.ASSIGN)) {
      return false;
    }
    assignment();
    return true;
  }

  /** Reads the key of a property, and returns it unless it is computed. */
  final @Nullable String key() {
    if (eat(Token.OPEN_BRACKET)) {
      unless(!Shape.has(assignment(), Shape.CONSTANT));
      expect(Token.CLOSE_BRACKET);
      return null;
    }
    if (eat(Token.STRING)) {
      return tokens.unquoted(at - 1);
    }
    return eat(Token.NUMBER) ? null : word();
  }
}
