package dev.packager.pipeline;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Scripts;
import dev.packager.model.Units;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** The sizes of an optimized page's files, for the log. */
final class SizeTable {
  private SizeTable() {}

  static List<String> lines(List<Scripts> pages) {
    if (pages.isEmpty()) {
      return List.of();
    }
    Scripts scripts = pages.get(0);
    List<String> paths =
        scripts.files().keySet().stream().filter(path -> !path.endsWith(".map")).toList();
    int width = paths.stream().mapToInt(String::length).max().orElse(0);
    List<String> lines = new ArrayList<>(List.of(row("File", width, "Raw", "Gzipped", "")));
    for (String path : paths) {
      byte[] bytes = requireNonNull(scripts.files().get(path));
      boolean atStart = pages.stream().anyMatch(page -> page.startsWith(path));
      lines.add(
          row(
              path,
              width,
              Units.bytes(bytes.length),
              Units.bytes(gzipped(bytes)),
              atStart ? "" : "  on demand"));
    }
    return lines;
  }

  private static String row(String name, int width, String raw, String gzipped, String note) {
    return name
        + " ".repeat(Math.max(1, width - name.length() + 10 - raw.length()))
        + raw
        + " ".repeat(Math.max(1, 10 - gzipped.length()))
        + gzipped
        + note;
  }

  static int gzipped(byte[] bytes) {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped, 1 << 16)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return zipped.size();
  }
}
