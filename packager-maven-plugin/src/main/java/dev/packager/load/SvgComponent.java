package dev.packager.load;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.MediaTypes;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.store.Fingerprint;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Attribute;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/** An SVG file as a React component, as SVGR makes one. */
final class SvgComponent {
  private SvgComponent() {}

  /** Takes whether the component is the default export. If not, that is the image's URL. */
  static CompilationUnit of(CompilationUnit image, boolean isDefault) {
    SourceFile file = image.file();
    Document document = Jsoup.parse(file.text(), "", Parser.xmlParser());
    document.outputSettings().prettyPrint(false);
    Element svg = document.selectFirst("svg");
    if (svg == null) {
      throw new PackagerException(
          Diagnostic.error("there is no <svg> here to make a component of", "Import an SVG image.")
              .in(file.origin()));
    }
    Map<String, Object> props = new LinkedHashMap<>();
    for (Attribute attribute : svg.attributes()) {
      String name = attribute.getKey();
      if (name.equals("style")) {
        props.put(name, style(attribute.getValue()));
      } else if (!name.contains(":") || name.equals("xml:space")) {
        props.put(
            name.equals("class")
                ? "className"
                : name.matches("(data|aria)-.*") ? name : camelCase(name),
            attribute.getValue());
      }
    }
    String code =
        "import { createElement, forwardRef } from \"react\";\n"
            + "export const ReactComponent = /* @__PURE__ */ forwardRef(({ title, children, ...props }, ref) => createElement(\"svg\", { ..."
            + Json.text(props)
            + ", ref, \"aria-label\": title, ...props, dangerouslySetInnerHTML: { __html: "
            + Json.quote(svg.html())
            + " } }));\n"
            + "export default "
            + (isDefault
                ? "ReactComponent"
                : Json.quote(MediaTypes.dataUrl(file.path(), file.bytes())))
            + ";";
    String suffix = isDefault ? ".react" : ".component";
    SourceFile script =
        SourceFile.ofText(file.path() + suffix + ".js", file.origin() + suffix + ".js", code);
    return new CompilationUnit(
        file.path() + suffix, script, FileKind.CODE, Fingerprint.of(code, script.path()), null);
  }

  private static Map<String, String> style(String declarations) {
    Map<String, String> style = new LinkedHashMap<>();
    for (String declaration : declarations.split(";")) {
      String[] parts = declaration.split(":", 2);
      if (parts.length == 2) {
        style.put(
            parts[0].strip().startsWith("--") ? parts[0].strip() : camelCase(parts[0].strip()),
            parts[1].strip());
      }
    }
    return style;
  }

  private static String camelCase(String name) {
    return Pattern.compile("[-:](\\w)")
        .matcher(name)
        .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
  }
}
