package dev.packager.store;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The files that a build writes, replaced together: each is first written beside its place, and
 * nothing moves until all are there. A file whose bytes are the same is left alone, and the files
 * that the last build wrote and this one does not are removed, unless someone else has written them
 * since. Other files are never touched.
 */
public final class OutputSet implements AutoCloseable {
  private static final String FORMAT = "outputs 1";

  private final Path record;
  private final Map<Path, Path> staged = new ConcurrentHashMap<>();
  private String fingerprint = "";

  /** Each file's URI, which survives any locale, and its size and time. */
  private Map<String, String> files = new TreeMap<>();

  /** The fingerprint of each file's bytes. An earlier release did not record it. */
  private final Map<String, String> contents = new ConcurrentHashMap<>();

  private final List<Path> absorbed = new ArrayList<>();

  private Map<String, String> notes = Map.of();
  private Map<String, String> read = Map.of();

  /** Takes the file in which the last build listed its outputs. */
  public OutputSet(Path record) {
    this.record = record;
    PackedFile.Reader in = PackedFile.read(record, FORMAT);
    if (in != null) {
      fingerprint = in.text();
      files.putAll(in.map());
      notes = in.map();
      read = in.isAtEnd() ? Map.of() : in.map();
      contents.putAll(in.isAtEnd() ? Map.of() : in.map());
    }
  }

  /** Whether the last build had the same inputs, and its files are as it left them. */
  public boolean isCurrent(String inputs, TrackedInputs readings) {
    if (!inputs.equals(fingerprint) || !absorbed.isEmpty() || !readings.stillHold(read)) {
      return false;
    }
    for (Map.Entry<String, String> file : files.entrySet()) {
      if (!file.getValue().equals(Fingerprint.ofFile(locate(file.getKey())))) {
        return false;
      }
    }
    return true;
  }

  /** Leaves the files in a folder to another tool, which has written there since the last build. */
  public void disown(Path folder) {
    files.keySet().removeIf(name -> locate(name).startsWith(folder));
  }

  /** Takes over the files of another record in the same folder, which goes with the next commit. */
  public void absorb(Path otherRecord) {
    OutputSet other = new OutputSet(otherRecord);
    other.files.forEach(files::putIfAbsent);
    other.contents.forEach(contents::putIfAbsent);
    absorbed.add(otherRecord);
  }

  /** Takes a file for one that an earlier build wrote, with the fingerprint of its bytes then. */
  public void adopt(Path file, String content) {
    if (!owns(file)) {
      files.put(name(file), "");
      contents.put(name(file), content);
    }
  }

  /** Whether the last build wrote a file. */
  public boolean owns(Path file) {
    return files.containsKey(name(file));
  }

  /** Whether a file is known to be the very one that the last build wrote. */
  public boolean isUntouched(Path file) {
    return Fingerprint.ofFile(file).equals(files.get(name(file)));
  }

  /** The files of the last build. */
  public List<Path> files() {
    return files.keySet().stream().map(this::locate).toList();
  }

  /** Takes back what was staged for a file. */
  public void unstage(Path file) {
    Path temporary = staged.remove(file);
    if (temporary != null) {
      remove(temporary);
    }
  }

  /** What the last build recorded with its files. */
  public Map<String, String> notes() {
    return notes;
  }

  /** Writes a file's next content, from any thread, and returns where it can be read meanwhile. */
  public Path stage(Path file, Content content) {
    // In a folder of our own, since a file may be in the way of the folder that will hold this one.
    try {
      Path temporary = AtomicFiles.stage(record, content);
      staged.put(file, temporary);
      return temporary;
    } catch (IOException e) {
      throw PackagerException.cannot("write " + file, e);
    }
  }

  /** Puts the staged files in place, and returns those whose bytes have changed. */
  public List<Path> commit(String inputs, TrackedInputs readings, Map<String, String> newNotes) {
    Set<String> stale = new HashSet<>(files.keySet());
    Map<String, String> written = new TreeMap<>();
    for (Path file : staged.keySet()) {
      stale.remove(name(file));
      written.put(name(file), "");
    }
    // Should we be killed from here on, the next build knows every file that may be ours.
    if (!written.keySet().equals(files.keySet()) && !files.isEmpty()) {
      Map<String, String> both = new TreeMap<>(written);
      both.putAll(files);
      save("", both, Map.of());
    }
    for (String name : stale) {
      if (isAsWritten(name)) {
        remove(locate(name));
      }
    }
    contents.clear();
    List<Path> changed = new ArrayList<>();
    for (Map.Entry<Path, Path> file : new TreeMap<>(staged).entrySet()) {
      contents.put(name(file.getKey()), content(file.getValue()));
      if (place(file.getValue(), file.getKey())) {
        changed.add(file.getKey());
      }
      written.put(name(file.getKey()), Fingerprint.ofFile(file.getKey()));
    }
    if (!inputs.equals(fingerprint) || !written.equals(files) || !readings.all().equals(read)) {
      read = readings.all();
      save(inputs, written, newNotes);
    }
    files = written;
    notes = newNotes;
    absorbed.forEach(OutputSet::remove);
    return changed;
  }

  private boolean isAsWritten(String name) {
    return !contents.containsKey(name) || contents.get(name).equals(content(locate(name)));
  }

  /** The fingerprint of a file's bytes; empty if it cannot be read. */
  public static String content(Path file) {
    try {
      return Fingerprint.ofContent(file);
    } catch (IOException missing) {
      return "";
    }
  }

  /** Relative to the record, so that a copy of a project never deletes the original's files. */
  private String name(Path file) {
    String base = requireNonNull(record.getParent()).toUri().getRawPath();
    return PackagePaths.relative(
        base.substring(1, base.length() - (base.endsWith("/") ? 1 : 0)),
        file.toUri().getRawPath().substring(1));
  }

  private Path locate(String name) {
    URI base = record.toUri();
    String path = PackagePaths.resolve(PackagePaths.folder(base.getRawPath()), name);
    return Path.of(
        URI.create("file://" + Objects.toString(base.getRawAuthority(), "") + "/" + path));
  }

  private void save(String inputs, Map<String, String> written, Map<String, String> newNotes) {
    PackedFile.write(
        record,
        FORMAT,
        out -> {
          out.text(inputs);
          out.map(written);
          out.map(newNotes);
          out.map(read);
          out.map(new TreeMap<>(contents));
        });
  }

  private static boolean place(Path temporary, Path file) {
    try {
      if (Files.isRegularFile(file)
          && Files.size(file) == Files.size(temporary)
          && Files.mismatch(file, temporary) < 0) {
        return false;
      }
      Path folder = requireNonNull(file.getParent());
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      try {
        AtomicFiles.move(temporary, file);
      } catch (java.nio.file.AtomicMoveNotSupportedException e) {
        AtomicFiles.write(file, Content.of(temporary));
      }
      return true;
    } catch (IOException e) {
      throw PackagerException.cannot("write " + file, e);
    }
  }

  private static void remove(Path file) {
    try {
      if (!Files.isDirectory(file)) {
        LockedFileRetry.retrying(() -> Files.deleteIfExists(file));
      }
      for (Path folder = file.getParent();
          folder != null && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS);
          folder = folder.getParent()) {
        Files.delete(folder);
      }
    } catch (DirectoryNotEmptyException e) {
      // The first folder that holds something else ends the tidying.
    } catch (IOException e) {
      throw PackagerException.cannot("remove " + file, e);
    }
  }

  /** Drops whatever was staged and not put in place. */
  @Override
  public void close() {
    for (Path temporary : staged.values()) {
      try {
        Files.deleteIfExists(temporary);
      } catch (IOException e) {
        throw PackagerException.cannot("remove " + temporary, e);
      }
    }
  }
}
