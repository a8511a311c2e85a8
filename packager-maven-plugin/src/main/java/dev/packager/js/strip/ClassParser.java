package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

import dev.packager.js.strip.Scope.Binding;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads classes. */
abstract class ClassParser extends FunctionParser {
  private static final Set<String> MODIFIERS =
      Set.of(
          "static",
          "public",
          "protected",
          "private",
          "readonly",
          "override",
          "declare",
          "abstract");

  /** The class whose members are being read. */
  private record Members(@Nullable String owner, boolean derived, Map<String, Integer> keys) {}

  ClassParser(Tokens tokens, Dialect dialect) {
    super(tokens, dialect);
  }

  @Override
  final void classExpression() {
    at++;
    restOfClass(is(Token.NAME) ? name() : null);
  }

  /** Reads from after the name of a class. */
  final void restOfClass(@Nullable String name) {
    enter();
    openScope(Scope.Kind.BLOCK);
    if (name != null) {
      declare(name, Binding.CONST);
    }
    eraseTypeParameters();
    boolean derived = eat(Token.EXTENDS);
    if (derived) {
      operand(Place.AFTER_EXTENDS);
    }
    int start = at;
    if (eat("implements")) {
      typeReferences();
      eraseTypeScript(start);
    }
    expect(Token.OPEN_BRACE);
    openScope(Scope.Kind.BLOCK);
    Members members = new Members(name, derived, new HashMap<>());
    while (!eat(Token.CLOSE_BRACE)) {
      if (is("static") && kinds[at + 1] == Token.OPEN_BRACE) {
        at++;
        body(THIS | SUPER_MEMBER);
      } else if (!eat(Token.SEMICOLON)) {
        member(members);
      }
    }
    closeScope();
    closeScope();
    leave();
  }

  private void member(Members members) {
    int start = at;
    Set<String> modifiers = modifiers();
    boolean isStatic = modifiers.contains("static");
    boolean isAmbient = modifiers.contains("declare") || modifiers.contains("abstract");
    if (is(Token.OPEN_BRACKET) && kinds[at + 1] == Token.NAME && kinds[at + 2] == Token.COLON) {
      unless(!isAmbient);
      restOfIndexSignature();
      eraseTypeScript(start);
      return;
    }
    Method method = methodPrefix();
    boolean isPrivate = is(Token.PRIVATE_NAME);
    String key = isPrivate ? tokens.text(at++) : keyOutside(members.owner());
    boolean isConstructor = "constructor".equals(key);
    if (is(Token.QUESTION) || (is(Token.NOT) && kinds[at + 1] == Token.COLON && sameLine(at))) {
      eraseTypeScript(at++);
    }
    boolean isMethod = method != Method.NONE || is(Token.OPEN_PAREN) || is(Token.LESS);
    unless(!isConstructor || (isMethod && method == Method.NONE && !isStatic));
    unless(!"#constructor".equals(key) && !(isStatic && "prototype".equals(key)));
    boolean exists =
        isMethod
            ? restOfMethod(method, isConstructor && members.derived() ? SUPER_CALL : 0)
            : restOfField(isAmbient);
    if (!exists) {
      // A computed key may have an effect.
      unless(key != null && !isPrivate && !(isMethod && modifiers.contains("declare")));
      eraseTypeScript(start);
      return;
    }
    unless(!isAmbient);
    if (isPrivate && key != null) {
      unless(!method.isAccessor());
      declare(key, isMethod ? Binding.CONST : Binding.LET);
    }
    claim(members.keys(), isStatic && key != null ? "static " + key : key, method.roles);
  }

  private Set<String> modifiers() {
    Set<String> found = Set.of();
    while (isWord(at) && isModifier() && MODIFIERS.contains(tokens.text(at))) {
      found = new HashSet<>(found);
      unless(found.add(tokens.text(at)));
      if (!eat("static")) {
        eraseTypeScript(at++);
      }
    }
    // With its key on the next line, a modifier would look like a field.
    unless(
        sameLine(at + 1)
            || !(MODIFIERS.contains(tokens.text(at)) || is("get") || is("set") || is("accessor")));
    return found;
  }

  /** Reads a key, which cannot use the class that is being made. */
  private @Nullable String keyOutside(@Nullable String owner) {
    int start = at;
    String key = key();
    for (int token = start + 1; token < at; token++) {
      unless(!tokens.text(token).equals(owner));
    }
    // An escape could spell "constructor".
    unless(key == null || key.indexOf('\\') < 0);
    return key;
  }

  private void restOfIndexSignature() {
    at += 3;
    type();
    expect(Token.CLOSE_BRACKET);
    expect(Token.COLON);
    type();
    semicolon();
  }

  /** Returns whether the field exists at run time. */
  private boolean restOfField(boolean isAmbient) {
    eraseAnnotation();
    int outer = context;
    context = THIS | SUPER_MEMBER;
    boolean exists = initializer() || !isAmbient;
    context = outer;
    semicolon();
    unless(!exists || dialect.keepsFields());
    return exists;
  }
}
