package dev.packager.js.strip;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A file's tokens, known by their index, and what is to become of each. */
final class Tokens {
  /** How far past the end the parser may look. */
  private static final int LOOKAHEAD = 4;

  static final int AFTER_NEWLINE = 1;
  static final int SPANS_LINES = 2;
  static final int AFTER_COMMENT = 4;
  private static final int ERASED = 8;
  private static final int REPLACED = 16;
  private static final int NEEDS_SEMICOLON = 32;

  final String source;
  final char[] chars;

  /** The comments that a licence may require us to keep. */
  final List<String> notices = new ArrayList<>();

  /** Each different word in the file. */
  final Set<String> vocabulary = new HashSet<>(128);

  int count;
  Token[] kinds;
  int[] starts;
  int[] ends;

  /** For a name or keyword, its text. */
  @Nullable String[] words;

  /** For an opening bracket, the closing one. */
  int[] partners;

  private final Map<Integer, String> replacements = new HashMap<>();

  private byte[] flags;

  Tokens(String source) {
    this.source = source;
    chars = source.toCharArray();
    int capacity = chars.length / 2 + 2 * LOOKAHEAD;
    kinds = new Token[capacity];
    starts = new int[capacity];
    ends = new int[capacity];
    words = new String[capacity];
    partners = new int[capacity];
    flags = new byte[capacity];
  }

  void add(Token kind, int start, int end, int lineFlags) {
    if (count + LOOKAHEAD + 1 >= kinds.length) {
      grow(count * 2 + LOOKAHEAD);
    }
    kinds[count] = kind;
    starts[count] = start;
    ends[count] = end;
    flags[count++] = (byte) lineFlags;
  }

  private void grow(int capacity) {
    kinds = Arrays.copyOf(kinds, capacity);
    starts = Arrays.copyOf(starts, capacity);
    ends = Arrays.copyOf(ends, capacity);
    words = Arrays.copyOf(words, capacity);
    partners = Arrays.copyOf(partners, capacity);
    flags = Arrays.copyOf(flags, capacity);
  }

  void finish() {
    Arrays.fill(kinds, count, count + LOOKAHEAD, Token.END);
  }

  String text(int token) {
    String word = words[token];
    return word != null ? word : source.substring(starts[token], ends[token]);
  }

  /** What stands between the quotes of a string, with its escapes as they are. */
  String unquoted(int token) {
    return source.substring(starts[token] + 1, ends[token] - 1);
  }

  boolean isAfterNewline(int token) {
    return (flags[token] & AFTER_NEWLINE) != 0;
  }

  /** Whether it holds a line break, as a template can. */
  boolean spansLines(int token) {
    return (flags[token] & SPANS_LINES) != 0;
  }

  boolean isErased(int token) {
    return (flags[token] & ERASED) != 0;
  }

  /** Leaves out the tokens from one up to another, and any semicolon that they needed. */
  void erase(int from, int to) {
    for (int token = from; token < to; token++) {
      flags[token] = (byte) ((flags[token] & AFTER_NEWLINE) | ERASED);
    }
  }

  void replace(int token, String text) {
    flags[token] = (byte) (flags[token] | REPLACED);
    replacements.put(token, text);
  }

  /** What to print in the token's place, or null. */
  @Nullable String replacement(int token) {
    return (flags[token] & REPLACED) == 0 ? null : replacements.get(token);
  }

  /** Whether it stays as it is, with nothing but spaces before it. */
  boolean isPlain(int token) {
    return flags[token] == 0;
  }

  boolean needsSemicolon(int token) {
    return (flags[token] & NEEDS_SEMICOLON) != 0;
  }

  /** Each is written out, since erasing and rewriting change where JavaScript would insert one. */
  void addSemicolon(int token) {
    flags[token] = (byte) (flags[token] | NEEDS_SEMICOLON);
  }
}
