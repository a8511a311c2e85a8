package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

/**
 * A place among the tokens. The parser is a chain of classes on top of this one, each with one part
 * of the grammar: types, patterns, expressions, functions, classes, statements and the module.
 */
abstract class Cursor {
  /** A limit of our own, as the size of the stack must not decide who compiles a file. */
  private static final int MAX_NESTING = 250;

  final Tokens tokens;
  final Token[] kinds;
  final Dialect dialect;
  int at;
  int nesting;

  Cursor(Tokens tokens, Dialect dialect) {
    this.tokens = tokens;
    this.kinds = tokens.kinds;
    this.dialect = dialect;
  }

  final boolean is(Token kind) {
    return kinds[at] == kind;
  }

  final boolean is(String word) {
    return word.equals(tokens.words[at]);
  }

  final boolean eat(Token kind) {
    if (kinds[at] != kind) {
      return false;
    }
    at++;
    return true;
  }

  final boolean eat(String word) {
    if (!is(word)) {
      return false;
    }
    at++;
    return true;
  }

  final void expect(Token kind) {
    unless(eat(kind));
  }

  /** Reads a name that a variable could have. */
  final String name() {
    expect(Token.NAME);
    return tokens.text(at - 1);
  }

  /** Reads a name or a keyword. */
  final String word() {
    unless(isWord(at));
    return tokens.text(at++);
  }

  final boolean isWord(int token) {
    return tokens.words[token] != null;
  }

  final boolean sameLine(int token) {
    return !tokens.isAfterNewline(token);
  }

  /** The token after the bracket that closes the one here. */
  final Token afterBrackets() {
    return kinds[tokens.partners[at] + 1];
  }

  /** Reads the comma after an item, or finds the end of the list. */
  final void endOfItem(Token close) {
    unless(eat(Token.COMMA) || is(close));
  }

  final void semicolon() {
    if (!eat(Token.SEMICOLON)) {
      // A regular expression here would be a division that the tokenizer mistook.
      unless(is(Token.CLOSE_BRACE) || is(Token.END) || (!sameLine(at) && !is(Token.REGEXP)));
      tokens.addSemicolon(at - 1);
    }
  }

  /** Leaves out all that was read since a token, which only TypeScript may have. */
  final void eraseTypeScript(int from) {
    unless(dialect.typeScript());
    tokens.erase(from, at);
  }

  final void enter() {
    unless(++nesting < MAX_NESTING);
  }

  final void leave() {
    nesting--;
  }
}
