package dev.packager.js.strip;

import static dev.packager.js.strip.DeclinedException.unless;

/**
 * What is known of an expression, as bits. It stands in for a syntax tree: it is enough to find the
 * operands that are errors, and those that esbuild warns of, such as in {@code x === NaN}.
 */
final class Shape {
  static final int UNKNOWN = 0;
  static final int VARIABLE = 1;
  static final int MEMBER = 1 << 1;
  static final int PRIVATE_MEMBER = 1 << 2;
  static final int SUPER_MEMBER = 1 << 3;

  /** A literal, or what esbuild could fold into one. */
  static final int CONSTANT = 1 << 4;

  /** Nothing that exists is identical to it: a new object, NaN, and -0 as far as one can tell. */
  static final int INCOMPARABLE = 1 << 5;

  /** Whether it is null does not depend on its operands. */
  static final int DEFINITE = 1 << 6;

  static final int TYPEOF = 1 << 7;
  static final int NOT_A_TYPE_NAME = 1 << 8;
  static final int NEGATION = 1 << 9;

  // Parentheses take these three away.
  static final int UNARY = 1 << 10;
  static final int LOGICAL = 1 << 11;
  static final int NULLISH = 1 << 12;

  /** It comes from {@code typeof} or {@code void}. */
  private static final int FIXED_TRUTH = 1 << 13;

  /** Whether it is true or false is known without running it. */
  static final int DECIDED = CONSTANT | INCOMPARABLE | FIXED_TRUTH;

  static final int NEW_OBJECT = INCOMPARABLE | DEFINITE;

  private Shape() {}

  static boolean has(int shape, int bits) {
    return (shape & bits) != 0;
  }

  static int parenthesized(int shape) {
    return shape & ~(UNARY | LOGICAL | NULLISH);
  }

  static int afterComma(int last) {
    return has(last, DECIDED | DEFINITE) ? DEFINITE | (last & DECIDED) : UNKNOWN;
  }

  static int string(String text) {
    return switch (text) {
      case "undefined", "object", "boolean", "number", "bigint", "string", "symbol", "function" ->
          CONSTANT;
      default -> CONSTANT | NOT_A_TYPE_NAME;
    };
  }

  static int unary(Token operator, int operand) {
    int shape = UNARY | DEFINITE | (has(operand, CONSTANT | INCOMPARABLE) ? CONSTANT : 0);
    return switch (operator) {
      case NOT -> shape | NEGATION | (operand & FIXED_TRUTH);
      case TYPEOF -> shape | TYPEOF | FIXED_TRUTH;
      case VOID -> shape | FIXED_TRUTH;
      case AWAIT -> UNARY;
      case DELETE -> {
        unless(!has(operand, VARIABLE | PRIVATE_MEMBER | SUPER_MEMBER | CONSTANT));
        yield shape;
      }
      default -> shape;
    };
  }

  static int binary(Token operator, int left, int right) {
    switch (operator) {
      case NULLISH -> {
        unless(!has(left, DEFINITE) && !has(left | right, LOGICAL));
        return NULLISH;
      }
      case OR, AND -> {
        unless(!has(left, DECIDED));
        return LOGICAL;
      }
      case EQUALITY -> comparable(left, right);
      case IN, INSTANCEOF -> unless(!has(left, NEGATION));
      case POWER -> unless(!has(left, UNARY));
      default -> {}
    }
    return DEFINITE | (left & right & CONSTANT);
  }

  /** Checks the two sides of an equality, or a switch and one of its cases. */
  static void comparable(int left, int right) {
    unless(!has(left | right, INCOMPARABLE));
    unless(!has(left | right, TYPEOF) || !has(left | right, NOT_A_TYPE_NAME));
  }
}
