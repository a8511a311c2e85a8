package dev.packager.unpack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.SafeText;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An older editor read UTF-8 as Latin-1 and published the result, so that a name such as "τ" became
 * one that no browser accepts.
 */
final class DoubleEncodedUtf8 {
  /** No source means these control characters. */
  private static final Pattern SYMPTOM = Pattern.compile("[\\x80-\\x9f]");

  private DoubleEncodedUtf8() {}

  /** The package with each such file as it was written, also in the nested packages. */
  static BrowserPackage mended(BrowserPackage pkg, String label, Log log) {
    if (!pkg.packager().isEmpty()) {
      return pkg;
    }
    Map<String, Object> json = new LinkedHashMap<>(pkg.json());
    for (String part : List.of("source", "distribution")) {
      json.computeIfPresent(
          part,
          (same, files) ->
              mended(
                  Json.asMap(files),
                  path -> {
                    if (part.equals("source")) {
                      log.info(
                          "Decoded "
                              + SafeText.quote(label + path)
                              + ", which was published as UTF-8 twice over");
                    }
                  }));
    }
    Map<String, Object> nested = new LinkedHashMap<>();
    pkg.dependencies()
        .forEach((name, each) -> nested.put(name, mended(each, label + name + ":", log).json()));
    json.replace("dependencies", nested);
    return new BrowserPackage(json);
  }

  private static Map<String, Object> mended(Map<String, Object> files, Consumer<String> tell) {
    Map<String, Object> result = new LinkedHashMap<>(files);
    files.forEach(
        (path, file) -> {
          String text = original(Json.asString(Json.asMap(file).get("content"), ""));
          if (text != null) {
            Map<String, Object> fields = new LinkedHashMap<>(Json.asMap(file));
            fields.put("content", text);
            result.put(path, fields);
            tell.accept(path);
          }
        });
    return result;
  }

  /** Null unless the text has the symptom, and all of it is UTF-8 read as Latin-1. */
  private static @Nullable String original(String text) {
    try {
      return SYMPTOM.matcher(text).find()
          ? UTF_8
              .newDecoder()
              .decode(ISO_8859_1.newEncoder().encode(CharBuffer.wrap(text)))
              .toString()
          : null;
    } catch (CharacterCodingException asItWasWritten) {
      return null;
    }
  }
}
