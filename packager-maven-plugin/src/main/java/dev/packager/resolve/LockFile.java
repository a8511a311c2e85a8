package dev.packager.resolve;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import dev.packager.store.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * {@code packager.lock}: the content that each remote dependency must have. It is a small subset of
 * TOML, which merges well because no entry's lines depend on its neighbours.
 */
final class LockFile {
  static final String NAME = "packager.lock";
  private static final int VERSION = 1;
  private static final List<String> FIELDS = List.of("spec", "url", "sha256");
  private static final Pattern COMMENTED =
      Pattern.compile("((?:[^\"#]++|\"(?:[^\"\\\\]++|\\\\.)*+\")*+)#");
  private static final Pattern ASSIGNMENT = Pattern.compile("^(\\w+)\\h*=\\h*");

  record Entry(String spec, String url, String sha256) {}

  private LockFile() {}

  /** The entries of the folder's lock file; none if it has no such file. */
  static SortedMap<String, Entry> read(Path folder) {
    return Files.exists(folder.resolve(NAME)) ? parse(text(folder)) : new TreeMap<>();
  }

  /** As {@link #read}, for a caller that will replace every entry: only a newer format stops it. */
  static SortedMap<String, Entry> readToReplace(Path folder, Log log) {
    if (Files.exists(folder.resolve(NAME))) {
      checkVersion(text(folder));
    }
    try {
      return read(folder);
    } catch (PackagerException e) {
      log.warn(NAME + " is regenerated, because " + e.diagnostics().get(0).message());
      return new TreeMap<>();
    }
  }

  /** Replaces the lock file, or deletes it if there are no entries. */
  static void write(Path folder, SortedMap<String, Entry> entries) {
    try {
      if (entries.isEmpty()) {
        Files.deleteIfExists(folder.resolve(NAME));
      } else {
        AtomicFiles.write(folder.resolve(NAME), Content.of(format(entries)));
      }
    } catch (IOException e) {
      throw PackagerException.cannot("write " + folder.resolve(NAME), e);
    }
  }

  private static String text(Path folder) {
    byte[] bytes;
    try {
      bytes = Files.readAllBytes(folder.resolve(NAME));
    } catch (IOException e) {
      throw PackagerException.cannot("read " + folder.resolve(NAME), e);
    }
    // Windows PowerShell writes UTF-16, with a mark, as in "git show main:packager.lock > ...".
    boolean wide = bytes.length > 1 && (bytes[0] & 0xfe) == 0xfe;
    String text = new String(bytes, wide ? UTF_16 : UTF_8);
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** The line without its comment, and spaced as we write it. */
  private static String plain(String line) {
    Matcher commented = COMMENTED.matcher(line);
    String code = (commented.lookingAt() ? commented.group(1) : line).strip();
    return ASSIGNMENT.matcher(code).replaceFirst("$1 = ");
  }

  static String format(SortedMap<String, Entry> entries) {
    StringBuilder text =
        new StringBuilder("# Written by Packager. Commit it; change it with mvn packager:update.\n")
            .append("version = " + VERSION + "\n");
    entries.forEach(
        (name, entry) ->
            text.append("\n[" + SafeText.quote(name) + "]\n")
                .append("spec = " + SafeText.quote(entry.spec()) + "\n")
                .append("url = " + SafeText.quote(entry.url()) + "\n")
                .append("sha256 = " + SafeText.quote(entry.sha256()) + "\n"));
    return text.toString();
  }

  static SortedMap<String, Entry> parse(String text) {
    List<String> lines = text.lines().map(LockFile::plain).toList();
    boolean versioned = checkVersion(text);
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.startsWith("<<<<<<<") || line.startsWith("=======") || line.startsWith(">>>>>>>")) {
        throw new PackagerException(
            Diagnostic.error(
                    "it has merge conflict markers",
                    "Finish the merge, keeping one entry for each name; or run mvn packager:update"
                        + " to lock what is published now.")
                .at(NAME, text, i + 1, 0));
      }
      // A garbled name would look like a new dependency, and be locked anew.
      if (line.indexOf(SafeText.UNREADABLE) >= 0) {
        throw damaged("it is not UTF-8", text, i + 1);
      }
    }
    if (!versioned) {
      throw damaged("it has no version line", text, 0);
    }
    SortedMap<String, Entry> entries = new TreeMap<>();
    int at = 0;
    while (at < lines.size()) {
      String line = lines.get(at++);
      if (line.isEmpty() || line.equals("version = " + VERSION)) {
        continue;
      }
      String name =
          line.startsWith("[") && line.endsWith("]")
              ? unquote(line.substring(1, line.length() - 1))
              : null;
      if (name == null) {
        throw damaged("a [\"name\"] line was expected", text, at);
      }
      if (entries.containsKey(name)) {
        throw damaged(SafeText.quote(name) + " is locked twice", text, at);
      }
      List<String> values = new ArrayList<>();
      for (String field : FIELDS) {
        while (at < lines.size() && lines.get(at).isEmpty()) {
          at++;
        }
        values.add(value(field, lines, at++, text));
      }
      entries.put(name, new Entry(values.get(0), values.get(1), values.get(2)));
    }
    return entries;
  }

  private static String value(String field, List<String> lines, int at, String text) {
    String prefix = field + " = ";
    String line = at < lines.size() ? lines.get(at) : "";
    String value = line.startsWith(prefix) ? unquote(line.substring(prefix.length())) : null;
    if (value == null || (field.equals("sha256") && !value.matches("[0-9a-f]{64}"))) {
      throw damaged("a valid " + field + " line was expected", text, at + 1);
    }
    return value;
  }

  /** Refuses a newer format, and says whether there is a version at all. */
  private static boolean checkVersion(String text) {
    Matcher version = Pattern.compile("(?m)^version *= *(\\d{1,9})").matcher(text);
    boolean found = false;
    while (version.find()) {
      found = true;
      if (Integer.parseInt(version.group(1)) > VERSION) {
        throw new PackagerException(
            Diagnostic.error(
                    "it has the newer format "
                        + version.group(1)
                        + "; this Packager reads "
                        + VERSION,
                    "Raise the version of packager-maven-plugin in the POM.")
                .in(NAME));
      }
    }
    return found;
  }

  private static PackagerException damaged(String message, String text, int line) {
    return new PackagerException(
        Diagnostic.error(
                message,
                "Restore the file from version control, or run mvn packager:update to lock what is"
                    + " published now.")
            .at(NAME, text, line, 0));
  }

  private static @Nullable String unquote(String quoted) {
    StringBuilder text = new StringBuilder();
    int at = 1;
    while (at < quoted.length() - 1) {
      char c = quoted.charAt(at++);
      if (c != '\\') {
        text.append(c);
      } else if (quoted.charAt(at) == 'u' && quoted.substring(at).matches("u[0-9a-f]{4}.*")) {
        text.append((char) HexFormat.fromHexDigits(quoted, at + 1, at + 5));
        at += 5;
      } else {
        text.append(quoted.charAt(at++));
      }
    }
    return SafeText.quote(text.toString()).equals(quoted) ? text.toString() : null;
  }
}
