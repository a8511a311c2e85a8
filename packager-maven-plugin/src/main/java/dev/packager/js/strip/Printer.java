package dev.packager.js.strip;

import dev.packager.js.Scan;
import dev.packager.js.strip.Linkage.Request;
import dev.packager.model.CompiledModule.Use;
import dev.packager.model.SourceMap;
import dev.packager.tool.WebResources;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Writes a module as CommonJS: first its exports and imports, then the tokens that remain, laid out
 * as they were. Each word and the start of each line gets a place in the source map.
 */
final class Printer {
  private static final String TO_COMMON_JS = WebResources.text("interop/to-common-js.js");

  private final Tokens tokens;
  private final String source;
  private final StringBuilder out;
  private final SourceMap.Writer map = new SourceMap.Writer();

  /** The part of the source that comes next in the output. Most tokens only make it longer. */
  private int runStart;

  private int runEnd;
  private int line;
  private int lineStart;
  private int sourceLine;
  private int sourceLineStart;
  private int sourceLineEnd;

  /** Apart, since few modules need them. */
  private static final class Helpers {
    static final String TO_ESM = WebResources.text("interop/to-esm.js");
    static final String EXPORT_ALL = WebResources.text("interop/export-all.js");
  }

  Printer(Tokens tokens) {
    this.tokens = tokens;
    source = tokens.source;
    out = new StringBuilder(source.length() + 512);
  }

  String mappings() {
    return map.toString();
  }

  /** Writes what ES modules do before their first statement, and returns the imports in it. */
  List<Scan.Call> head(Linkage linkage) {
    for (String notice : tokens.notices) {
      write(notice + "\n");
    }
    boolean converts = false;
    boolean exportsAll = false;
    for (Request request : linkage.requests) {
      converts |= request.converts;
      exportsAll |= request.exportsAll;
    }
    write((converts ? Helpers.TO_ESM : "") + (exportsAll ? Helpers.EXPORT_ALL : ""));
    if (linkage.hasExports) {
      StringBuilder exports = new StringBuilder("module.exports = __toCommonJS({");
      for (Map.Entry<String, String> export : linkage.exports.entrySet()) {
        exports.append("\n  " + export.getKey() + ": () => " + export.getValue() + ",");
      }
      write(TO_COMMON_JS + exports + "\n});\n");
    }
    rewind();
    List<Scan.Call> imports = new ArrayList<>();
    for (Request request : linkage.requests) {
      if (request.needed) {
        imports.add(require(request, linkage));
      }
    }
    return imports;
  }

  private Scan.Call require(Request request, Linkage linkage) {
    String quoted = tokens.text(request.specifier);
    boolean wrapped = request.exportsAll || request.converts;
    boolean bare = !wrapped && !request.used;
    mark(tokens.starts[request.specifier]);
    write(
        request.exportsAll
            ? "__exportAll(module.exports, "
            : "var " + linkage.variable(request) + (request.converts ? " = __toESM(" : " = "));
    int keyword = length();
    int start = keyword + "require(".length();
    write("require(" + quoted + (wrapped ? "));\n" : ");\n"));
    String specifier = tokens.unquoted(request.specifier);
    boolean outsideBrackets = !wrapped;
    return new Scan.Call(
        Use.IMPORT, specifier, keyword, start, start + quoted.length(), bare, outsideBrackets);
  }

  /** Writes the rest, and returns all the code. */
  String body() {
    rewind();
    int kept = -1;
    int token = 0;
    while (token < tokens.count) {
      if (!tokens.isErased(token)) {
        print(token, kept);
        kept = runOn(token);
        token = kept;
      }
      if (tokens.needsSemicolon(token++)) {
        write(";");
      }
    }
    write("\n");
    return out.toString();
  }

  private void print(int token, int previous) {
    int start = tokens.starts[token];
    // Line breaks inside what was erased go with it: one after "return" would end the statement.
    boolean breaks = previous >= 0 && tokens.isAfterNewline(previous + 1);
    if (breaks && tokens.kinds[token] != Token.ARROW) {
      lineBreak(tokens.isAfterNewline(token) ? start : tokens.starts[previous + 1]);
    } else if (previous >= 0 && tokens.ends[previous] < start) {
      space(token, previous);
    }
    if (breaks || previous < 0 || tokens.words[token] != null) {
      mark(start);
    }
    String replacement = tokens.replacement(token);
    if (replacement != null) {
      write(replacement);
    } else if (tokens.spansLines(token)) {
      write(tokens.text(token));
    } else {
      copy(start, tokens.ends[token]);
    }
  }

  /** Takes in the plain tokens after one that was copied, and returns the last. */
  private int runOn(int printed) {
    int token = printed;
    if (runEnd == tokens.ends[token] && !tokens.needsSemicolon(token)) {
      while (token + 1 < tokens.count && tokens.isPlain(token + 1)) {
        if (tokens.words[++token] != null) {
          runEnd = tokens.starts[token];
          mark(runEnd);
        }
      }
      runEnd = tokens.ends[token];
    }
    return token;
  }

  /** Starts a line, as far in as the one that holds the offset. */
  private void lineBreak(int offset) {
    int newline = source.lastIndexOf('\n', offset);
    int end = newline + 1;
    while (tokens.chars[end] == ' ' || tokens.chars[end] == '\t') {
      end++;
    }
    line++;
    lineStart = length() + 1;
    copy(newline, end);
  }

  private void space(int token, int previous) {
    int start = tokens.starts[token];
    if (tokens.chars[start - 1] == ' ') {
      copy(start - 1, start);
    } else if (token == previous + 1 || "(),;[].".indexOf(tokens.chars[start]) < 0) {
      write(" ");
    }
  }

  private void copy(int from, int to) {
    if (from != runEnd) {
      flush();
      runStart = from;
    }
    runEnd = to;
  }

  private void flush() {
    out.append(source.substring(runStart, runEnd));
    runStart = runEnd;
  }

  private void write(String text) {
    flush();
    for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      line++;
      lineStart = out.length() + at + 1;
    }
    out.append(text);
  }

  private int length() {
    return out.length() + runEnd - runStart;
  }

  private void rewind() {
    sourceLine = -1;
    sourceLineEnd = -1;
  }

  /** Maps what comes next to an offset in the source, which is not before the last one. */
  private void mark(int offset) {
    while (offset > sourceLineEnd) {
      sourceLine++;
      sourceLineStart = sourceLineEnd + 1;
      int newline = source.indexOf('\n', sourceLineStart);
      sourceLineEnd = newline < 0 ? source.length() : newline;
    }
    map.add(line, length() - lineStart, sourceLine, offset - sourceLineStart);
  }
}
