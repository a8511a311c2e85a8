package dev.packager.node;

import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.PackedFile;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Skips a job while its inputs are as they were when it last succeeded. */
public final class LastRun {
  private final Path state;
  private final String key;
  private final ProjectScan scan;
  private @Nullable Path output;
  private String fingerprint = "";

  LastRun(Path state, String key, ProjectScan scan) {
    this.state = state;
    this.key = key;
    this.scan = scan;
  }

  /**
   * The folder that the job has written, once {@link #isCurrent} has been asked; null if none is
   * known.
   */
  public @Nullable Path output() {
    return output;
  }

  /** Differs if the job's inputs or its output do. */
  public String fingerprint() {
    return fingerprint;
  }

  public boolean isCurrent() {
    PackedFile.Reader in = PackedFile.read(state, "last run 1");
    if (in == null) {
      return false;
    }
    String folder = in.text();
    // Relative, so that a copy of a project never takes the original's site.
    output = folder.isEmpty() ? null : scan.layout().base().resolve(folder).normalize();
    Set<String> reached = new TreeSet<>(in.list());
    fingerprint = in.text();
    return fingerprint.startsWith(key) && fingerprint.equals(of(scan.inputs(reached, output)));
  }

  private String of(Map<String, String> inputs) {
    Map<Path, String> written = new TreeMap<>();
    if (output != null) {
      ProjectScan.visit(
          output, path -> false, (file, attributes) -> written.put(file, Fingerprint.ofFile(file)));
    }
    return key + " " + Fingerprint.of(inputs, written);
  }

  /** Does a job that writes no site. */
  public void run(Runnable job) {
    run(job, (before, after) -> null);
  }

  /**
   * Does the job, and then asks for its folder, given the pages that there were before and after.
   */
  public void run(
      Runnable job, BiFunction<Map<Path, String>, Map<Path, String>, @Nullable Path> finder) {
    SortedSet<String> reached = scan.reached(output);
    Map<String, String> before = scan.inputs(reached, output);
    Map<Path, String> pages = scan.pages(reached);
    save(reached, "");
    job.run();
    output = finder.apply(pages, scan.pages(reached));
    Map<String, String> inputs = scan.inputs(reached, output);
    // A new file is the job's own. One that has changed may be a user's edit that came too late.
    inputs.replaceAll(
        (file, now) -> file.endsWith("/node_modules/") ? now : before.getOrDefault(file, now));
    fingerprint = of(inputs);
    save(reached, fingerprint);
  }

  private void save(Set<String> reached, String result) {
    PackedFile.write(
        state,
        "last run 1",
        out -> {
          out.text(output == null ? "" : FileNames.relative(scan.layout().base(), output));
          out.list(reached);
          out.text(result);
        });
  }
}
