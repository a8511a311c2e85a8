package dev.packager.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Content;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * Input for {@code git fast-import}, to which ignore rules, attributes, hooks and signing do not
 * apply.
 */
final class FastImport {
  private FastImport() {}

  /** Stores the files, and has git print the id of each on a line. */
  static Content blobs(List<Path> files) {
    return new Blobs(files);
  }

  private record Blobs(List<Path> files) implements Content {
    @Override
    public void writeTo(OutputStream out) throws IOException {
      for (Path file : files) {
        write(out, "blob\nmark :1\ndata " + Files.size(file) + "\n");
        Files.copy(file, out);
        write(out, "\nget-mark :1\n");
      }
      write(out, "done\n");
    }
  }

  /** Makes the plan's commit, and has git print its id. */
  static Content commit(Plan plan, CommitHeader header, String ref) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    String when = " " + Instant.now().getEpochSecond() + " +0000\n";
    StringBuilder start = new StringBuilder("commit " + ref + "\nmark :1\n");
    start.append("author " + header.author() + when + "committer " + header.committer() + when);
    data(out, start, header.message().getBytes(UTF_8));
    StringBuilder changes = new StringBuilder();
    if (!plan.before().commit().isEmpty()) {
      changes.append("from " + plan.before().commit() + "\n");
    }
    for (String path : plan.removed()) {
      changes.append("D " + BranchPaths.quote(path) + "\n");
    }
    for (Map.Entry<String, String> file : plan.written().entrySet()) {
      changes.append("M 100644 " + file.getValue() + " " + BranchPaths.quote(file.getKey()) + "\n");
    }
    out.writeBytes(changes.toString().getBytes(UTF_8));
    for (Map.Entry<String, byte[]> file : plan.shared().entrySet()) {
      data(out, "M 100644 inline " + BranchPaths.quote(file.getKey()) + "\n", file.getValue());
    }
    out.writeBytes("\nget-mark :1\ndone\n".getBytes(UTF_8));
    return Content.of(out.toByteArray());
  }

  private static void data(ByteArrayOutputStream out, CharSequence command, byte[] bytes) {
    out.writeBytes((command + "data " + bytes.length + "\n").getBytes(UTF_8));
    out.writeBytes(bytes);
    out.write('\n');
  }

  private static void write(OutputStream out, String text) throws IOException {
    out.write(text.getBytes(UTF_8));
  }
}
