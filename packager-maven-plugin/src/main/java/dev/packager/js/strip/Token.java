package dev.packager.js.strip;

import java.util.HashMap;
import java.util.Map;

/** The kinds of token. Spellings that the parser need not tell apart share one. */
enum Token {
  END,
  NAME,
  PRIVATE_NAME,
  STRING,
  NUMBER,
  REGEXP,
  /** One with no substitution. The next three are the pieces of any other. */
  TEMPLATE,
  TEMPLATE_HEAD,
  TEMPLATE_MIDDLE,
  TEMPLATE_TAIL,

  /** No variable may have one of these names, or esbuild treats one that does apart. */
  RESERVED(
      "enum eval exports implements interface module package private protected public require static with"),
  /** One of these, or a big integer. */
  LITERAL("true false null undefined NaN Infinity"),
  ARGUMENTS("arguments"),
  AWAIT("await"),
  BREAK("break"),
  CASE("case"),
  CATCH("catch"),
  CLASS("class"),
  CONST("const"),
  CONTINUE("continue"),
  DEBUGGER("debugger"),
  DEFAULT("default"),
  DELETE("delete"),
  DO("do"),
  ELSE("else"),
  EXPORT("export"),
  EXTENDS("extends"),
  FINALLY("finally"),
  FOR("for"),
  FUNCTION("function"),
  IF("if"),
  IMPORT("import"),
  LET("let"),
  NEW("new"),
  RETURN("return"),
  SUPER("super"),
  SWITCH("switch"),
  THIS("this"),
  THROW("throw"),
  TRY("try"),
  TYPEOF("typeof"),
  VAR("var"),
  VOID("void"),
  WHILE("while"),
  YIELD("yield"),

  OPEN_PAREN("("),
  CLOSE_PAREN(")"),
  OPEN_BRACKET("["),
  CLOSE_BRACKET("]"),
  OPEN_BRACE("{"),
  CLOSE_BRACE("}"),
  SEMICOLON(";"),
  COMMA(","),
  COLON(":"),
  DOT("."),
  ELLIPSIS("..."),
  QUESTION("?"),
  QUESTION_DOT("?."),
  ARROW("=>"),
  NOT("!"),
  TILDE("~"),
  INCREMENT("++ --"),
  ASSIGN("="),
  COMPOUND_ASSIGN("+= -= *= /= %= **= <<= &= |= ^= &&= ||= ??="),

  NULLISH("??", 1),
  OR("||", 2),
  AND("&&", 3),
  BAR("|", 4),
  CARET("^", 5),
  AMPERSAND("&", 6),
  EQUALITY("== != === !==", 7),
  LESS("<", 8),
  LESS_OR_EQUAL("<=", 8),
  /** Always alone, since it may close type arguments. The parser joins it to what follows. */
  GREATER(">", 8),
  IN("in", 8),
  INSTANCEOF("instanceof", 8),
  SHIFT("<<", 9),
  PLUS("+", 10),
  MINUS("-", 10),
  STAR("*", 11),
  DIVIDE("/ %", 11),
  POWER("**", 12);

  static final Map<String, Token> BY_SPELLING = new HashMap<>();

  /** The punctuation that is one character. */
  static final Token[] BY_CHARACTER = new Token[128];

  static {
    for (Token token : values()) {
      for (String spelling : token.spellings.split(" ")) {
        BY_SPELLING.put(spelling, token);
        if (spelling.length() == 1) {
          BY_CHARACTER[spelling.charAt(0)] = token;
        }
      }
    }
  }

  /** How tightly it binds as a binary operator; 0 if it is none. */
  final int precedence;

  private final String spellings;

  Token() {
    this("");
  }

  Token(String spellings) {
    this(spellings, 0);
  }

  Token(String spellings, int precedence) {
    this.spellings = spellings;
    this.precedence = precedence;
  }
}
