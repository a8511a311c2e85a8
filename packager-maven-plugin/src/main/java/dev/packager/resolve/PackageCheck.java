package dev.packager.resolve;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.model.Units;
import java.io.BufferedInputStream;
import java.io.CharConversionException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Decides whether a file is a package within the limits, holding none of it in memory. */
final class PackageCheck {
  private static final String REMEDY =
      "Name a package's JSON: <ref>.json in a site, or target/<finalName>.json.";

  private final JsonParser parser;
  private final int maxNesting;

  private PackageCheck(JsonParser parser, int maxNesting) {
    this.parser = parser;
    this.maxNesting = maxNesting;
  }

  /**
   * Throws a {@link PackagerException} unless the file is a package.
   *
   * @throws EOFException if it stops in the middle, as a cut download does
   */
  static void run(Path file, int maxNesting) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      in.mark(512);
      String start = new String(in.readNBytes(512), UTF_8).replace("\uFEFF", "").strip();
      in.reset();
      if (start.startsWith("<")) {
        throw refusal("it is an HTML page");
      }
      try (JsonParser parser = Json.parser(in)) {
        if (parser.nextToken() == null) {
          throw refusal("it is empty");
        }
        new PackageCheck(parser, maxNesting).checkPackage("it", 0);
        if (parser.nextToken() != null) {
          throw refusal("more text follows its JSON");
        }
      }
    } catch (StreamConstraintsException e) {
      throw refusal(Json.describe(e));
    } catch (JsonProcessingException e) {
      if (e.getOriginalMessage().contains("end-of-input")) {
        throw new EOFException("its JSON stops in the middle");
      }
      throw refusal("it is not valid JSON at line " + e.getLocation().getLineNr());
    } catch (CharConversionException e) {
      throw refusal("it is not text");
    }
  }

  private void checkPackage(String subject, int level) throws IOException {
    if (level > maxNesting) {
      throw new PackagerException(
          "it nests packages deeper than the limit of " + Units.count(maxNesting, "level"),
          "If you trust it, raise <maxNesting> (-Dpackager.maxNesting).");
    }
    if (!parser.isExpectedStartObjectToken()) {
      throw refusal(subject + " is not a JSON object");
    }
    boolean hasFiles = false;
    String problem = null;
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        parser.skipChildren();
        continue;
      }
      hasFiles |= key.equals("source") || key.equals("distribution");
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        JsonToken value = parser.nextToken();
        if (key.equals("dependencies") && value == JsonToken.START_OBJECT) {
          checkPackage("its dependency " + SafeText.quote(name), level + 1);
        } else if (key.equals("packager") && name.equals("format") && value.isNumeric()) {
          checkFormat(subject);
        } else if (key.equals("packager")
            && name.equals("layout")
            && parser.getText().equals("site")) {
          throw new PackagerException(
              BrowserPackage.ONLY_A_SITE,
              "Link to its page. To share its code, publish that as an npm library, or as a package in the standard layout.");
        } else if ((key.equals("dependencies") || key.equals("distribution"))
            && value != JsonToken.START_OBJECT) {
          problem = SafeText.quote(name) + " in " + key + " is not an object";
        }
        parser.skipChildren();
      }
    }
    if (!hasFiles) {
      throw refusal(subject + " has neither \"distribution\" nor \"source\"");
    }
    if (problem != null) {
      throw refusal(problem);
    }
  }

  private void checkFormat(String subject) throws IOException {
    if (parser.getDoubleValue() > BrowserPackage.FORMAT) {
      throw new PackagerException(
          subject
              + " has the newer format "
              + parser.getText()
              + "; this Packager reads "
              + BrowserPackage.FORMAT,
          "Raise the version of packager-maven-plugin.");
    }
  }

  static PackagerException refusal(String reason) {
    return new PackagerException("not a package: " + reason, REMEDY);
  }
}
