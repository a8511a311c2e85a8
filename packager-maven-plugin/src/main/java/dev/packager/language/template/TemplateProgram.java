package dev.packager.language.template;

import dev.packager.language.template.TemplateNode.Attribute;
import dev.packager.language.template.TemplateNode.Kind;
import dev.packager.language.template.TemplateNode.Span;
import dev.packager.model.Json;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A template as CoffeeScript that calls the runtime, {@code template/template.ts}. Each expression
 * becomes a function, so that the runtime can see what it reads and run it again.
 */
final class TemplateProgram {
  private final StringBuilder code = new StringBuilder();

  /** By offset in the code, the parts of the template that it repeats or stands for. */
  private final TreeMap<Integer, Span> origins = new TreeMap<>();

  TemplateProgram(List<TemplateNode> roots) {
    boolean older = hasCallee(roots);
    origins.put(0, new Span("", 0));
    code.append("__t = require \"packager/" + (older ? "haml" : "template") + "\"");
    line(0, "module.exports = (data) ->");
    line(1, "\"use strict\"");
    if (older) {
      line(1, "__model = data");
    }
    line(1, "__t.render data, ->");
    body(roots, 2);
  }

  private static boolean hasCallee(List<TemplateNode> nodes) {
    return nodes.stream().anyMatch(node -> !node.callee().isEmpty() || hasCallee(node.children()));
  }

  String code() {
    return code.toString();
  }

  /** The offset in the template of an offset in the code. */
  int origin(int offset) {
    Map.Entry<Integer, Span> nearest = origins.floorEntry(offset);
    return nearest.getValue().offset()
        + Math.min(offset - nearest.getKey(), nearest.getValue().text().length());
  }

  private void body(List<TemplateNode> nodes, int depth) {
    statements(nodes, depth);
    line(depth, "return");
  }

  private void statements(List<TemplateNode> nodes, int depth) {
    int start = 0;
    while (start < nodes.size()) {
      int end = start + 1;
      while (end < nodes.size() && TemplateCode.continues(nodes.get(end))) {
        end++;
      }
      List<TemplateNode> statement = nodes.subList(start, end);
      // A region of its own, so that a changing list does not rebuild the field beside it.
      boolean region = TemplateCode.standsAlone(statement);
      if (region) {
        line(depth, statement.get(0), "__t.add this, ->");
      }
      for (TemplateNode node : statement) {
        node(node, region ? depth + 1 : depth);
      }
      if (region) {
        line(depth + 1, "return");
      }
      start = end;
    }
  }

  private void node(TemplateNode node, int depth) {
    switch (node.kind()) {
      case ELEMENT -> element(node, depth);
      case TEXT, VERBATIM -> {
        for (TemplateNode text : node.children().isEmpty() ? List.of(node) : node.children()) {
          text(text, depth);
        }
      }
      case VALUE -> {
        line(depth, node, "__t.add this, -> ");
        copy(node.content());
      }
      case CODE -> code(node, depth);
      case COFFEESCRIPT, JAVASCRIPT -> script(node, depth);
    }
  }

  private void element(TemplateNode node, int depth) {
    line(depth, node, "__t.element this, " + Json.quote(node.content().text()) + ", [");
    String separator = "";
    for (Attribute attribute : node.attributes()) {
      code.append(separator).append('[').append(Json.quote(attribute.name()));
      if (attribute.constant()) {
        code.append(", ").append(Json.quote(attribute.value().text())).append(']');
      } else {
        code.append(", (-> ");
        copy(attribute.value());
        code.append(")]");
      }
      separator = ", ";
    }
    code.append(']');
    if (!node.children().isEmpty()) {
      code.append(", ->");
      body(node.children(), depth + 1);
    }
  }

  /** Text ends in a line break, which separates the words of one line from the next. */
  private void text(TemplateNode node, int depth) {
    String text = node.content().text();
    int from = 0;
    int open = node.kind() == Kind.TEXT ? text.indexOf("#{") : -1;
    for (; open >= 0; open = text.indexOf("#{", Math.max(from, open + 1))) {
      int end = TemplateCode.skip(text, open + 1);
      if (open > 0 && text.charAt(open - 1) == '\\') {
        constant(node, text.substring(from, open - 1), depth);
        from = open;
      } else if (end >= 0) {
        constant(node, text.substring(from, open), depth);
        line(depth, node, "__t.add this, -> ");
        copy(new Span(text.substring(open + 2, end - 1), node.content().offset() + open + 2));
        from = end;
      }
    }
    constant(node, text.substring(from) + "\n", depth);
  }

  private void constant(TemplateNode node, String text, int depth) {
    if (!text.isEmpty()) {
      line(depth, node, "__t.add this, " + Json.quote(text).replace("#{", "\\#{"));
    }
  }

  private void code(TemplateNode node, int depth) {
    line(depth, node, node.callee());
    copy(node.content());
    List<String> variables = TemplateCode.loopVariables(node);
    if (variables.isEmpty()) {
      statements(node.children(), depth + 1);
    } else {
      // Handlers and updates run after the loop, when its variables would hold the last item.
      line(depth + 1, node, "do (" + String.join(", ", variables) + ") =>");
      body(node.children(), depth + 2);
    }
  }

  private void script(TemplateNode filter, int depth) {
    boolean embedded = filter.kind() == Kind.JAVASCRIPT;
    line(depth, filter, embedded ? "`" : "");
    for (TemplateNode node : filter.children()) {
      line(depth, "");
      copy(node.content());
    }
    line(depth, embedded ? "`" : "");
  }

  private void line(int depth, String text) {
    code.append('\n').append("  ".repeat(depth)).append(text);
  }

  private void line(int depth, TemplateNode origin, String text) {
    origins.put(code.length() + 1, new Span("", origin.content().offset()));
    line(depth, text);
  }

  private void copy(Span span) {
    origins.put(code.length(), span);
    code.append(span.text());
  }
}
