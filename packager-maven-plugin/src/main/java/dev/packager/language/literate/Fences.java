package dev.packager.language.literate;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;
import org.jspecify.annotations.Nullable;

/** Finds the fenced code in Markdown. */
final class Fences extends AbstractVisitor {
  private final String extension;
  private final Map<Integer, String> labelled = new HashMap<>();
  private final Map<Integer, String> unlabelled = new HashMap<>();
  private boolean hasFence;
  private boolean hasIndentedBlock;

  private Fences(String extension) {
    this.extension = extension;
  }

  /**
   * By line number from 0, the blocks labelled with the language, or failing those the blocks with
   * no label. Null if the file's code is indented: its fences are then examples.
   */
  static @Nullable Map<Integer, String> code(String markdown, String extension) {
    Fences fences = new Fences(extension);
    Parser.builder()
        .includeSourceSpans(IncludeSourceSpans.BLOCKS)
        .build()
        .parse(markdown)
        .accept(fences);
    if (fences.hasIndentedBlock || !fences.hasFence) {
      return null;
    }
    return fences.labelled.isEmpty() ? fences.unlabelled : fences.labelled;
  }

  @Override
  public void visit(IndentedCodeBlock block) {
    hasIndentedBlock = true;
  }

  @Override
  public void visit(FencedCodeBlock block) {
    if (block.getInfo().matches(".*\\sdemo\\b.*")) {
      return; // It runs in the generated docs, against the module.
    }
    hasFence = true;
    String label = block.getInfo().split("[\\s{,]", 2)[0];
    if (label.isEmpty() || family(label.toLowerCase(Locale.ROOT)).equals(family(extension))) {
      int line = block.getSourceSpans().get(0).getLineIndex();
      for (String code : block.getLiteral().split("\n")) {
        (label.isEmpty() ? unlabelled : labelled).put(++line, code);
      }
    }
  }

  private static String family(String label) {
    return switch (label) {
      case "javascript", "cjs", "mjs", "jsx" -> "js";
      case "typescript", "cts", "mts", "tsx" -> "ts";
      case "coffeescript", "coffee-script", "cson" -> "coffee";
      case "stylus" -> "styl";
      case "jade", "pug" -> "jadelet";
      case "hamlet" -> "haml";
      default -> label;
    };
  }
}
