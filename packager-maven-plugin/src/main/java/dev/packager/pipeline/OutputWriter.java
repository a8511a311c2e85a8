package dev.packager.pipeline;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.project.Layout;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.OutputSet;
import dev.packager.store.PackedFile;
import dev.packager.store.TrackedInputs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Puts one build's files in their places, among files that are not ours. */
final class OutputWriter implements AutoCloseable {
  private static final String SITES = "sites 1";

  final OutputSet outputs;
  private final Build build;
  private final Destinations to;
  private final Layout layout;

  /** Null if the site is in the build directory, or is the build script's own folder. */
  private final @Nullable SharedSiteFolder listed;

  private final Map<String, String> names = new TreeMap<>();
  private final Map<String, String> sites;

  /** Takes the folder that the build script has written, or null. */
  OutputWriter(Build build, Destinations to, @Nullable Path scriptOutput) {
    this.build = build;
    this.to = to;
    layout = build.settings().layout();
    Path site = to.siteDirectory();
    boolean isListed =
        !site.startsWith(layout.buildDirectory())
            && (scriptOutput == null || !scriptOutput.startsWith(site));
    outputs = new OutputSet(record(shown(site)));
    PackedFile.Reader known = PackedFile.read(record(null), SITES);
    sites = known == null ? Map.of() : known.map();
    sites.keySet().stream().filter(this::isOld).forEach(old -> outputs.absorb(record(old)));
    listed =
        isListed ? new SharedSiteFolder(to, shown(site), build.ref().packagePath(), outputs) : null;
  }

  /** The file that lists the outputs which go with a site's folder; or, for null, those folders. */
  private Path record(@Nullable String site) {
    return build
        .workspace()
        .directory()
        .resolve(site == null ? "sites.state" : "outputs-" + Fingerprint.of(site) + ".state");
  }

  private boolean isOld(String site) {
    return to.sites() != null
        && !site.equals(shown(to.siteDirectory()))
        && to.sites().stream().map(this::shown).noneMatch(site::equals);
  }

  private String shown(Path file) {
    return FileNames.relative(layout.base(), file);
  }

  /** Stages a file of the site, and says whether a server is to have it too. */
  void stage(String path, Content content, boolean isServed) {
    names.put(path, "");
    Path file = FileNames.resolve(to.siteDirectory(), path);
    Path staged = outputs.stage(file, content);
    if (listed != null) {
      listed.add(
          path,
          staged,
          !build.jobs().isOnNode()
              && build
                  .sources()
                  .publicFiles()
                  .containsKey(
                      path.substring(Math.min(path.length(), build.ref().pagePrefix().length()))));
    }
    if (isServed) {
      stageServed(path, content);
    }
  }

  void stageServed(String path, Content content) {
    if (to.served() != null && !to.served().equals(to.siteDirectory())) {
      outputs.stage(FileNames.resolve(to.served(), path), content);
    }
  }

  /** Returns the files whose bytes have changed. */
  List<Path> commit(String inputs, TrackedInputs readings) {
    if (listed != null) {
      build.warn(listed.finish());
    }
    List<Path> before = outputs.files();
    List<Path> changed = outputs.commit(inputs, readings, names);
    before.stream().filter(place -> !Files.exists(place)).forEach(this::afterRemoval);
    Map<String, String> now = new TreeMap<>(sites);
    now.keySet().removeIf(this::isOld);
    if (to.sites() != null) {
      now.put(shown(to.siteDirectory()), "");
    }
    if (!now.equals(sites)) {
      PackedFile.write(record(null), SITES, out -> out.map(now));
    }
    return changed;
  }

  /**
   * Maven has not copied the project's own file to a place that had a newer one of ours. And it
   * never takes a file out of a war's folder.
   */
  private void afterRemoval(Path place) {
    Destinations.Archive archive = to.archive();
    Path source = archive == null ? null : archive.sourceOf(place);
    Path copy = archive == null ? null : archive.copyOf(place);
    try {
      if (source != null) {
        AtomicFiles.write(place, Content.of(source));
      } else if (copy != null) {
        Files.deleteIfExists(copy);
      }
    } catch (IOException e) {
      throw PackagerException.cannot("tidy " + place, e);
    }
  }

  /**
   * What is on disk now. It warns of each file of the project's own that one of ours clashes with.
   */
  Outputs result() {
    Destinations.Archive archive = to.archive();
    List<Diagnostic> clashes = new ArrayList<>();
    if (archive != null) {
      outputs.files().forEach(place -> addClashes(archive, place, clashes));
    }
    PackagerException.throwIfErrors(clashes);
    build.warn(clashes);
    return new Outputs(to.packageFile(), to.siteDirectory(), List.copyOf(outputs.notes().keySet()));
  }

  private void addClashes(Destinations.Archive archive, Path place, List<Diagnostic> found) {
    boolean isPage = place.endsWith("index.html");
    String ours = isPage ? "the app's page" : "the built file";
    String where = " in the " + archive.packaging() + ", as " + shown(place);
    String remedy =
        "Rename or delete it, or give "
            + (isPage
                ? "the app another place with <siteDirectory>."
                : "the built file another name.");
    Path source = archive.sourceOf(place);
    if (source != null && !OutputSet.content(source).equals(OutputSet.content(place))) {
      boolean isInput =
          !build.jobs().isOnNode()
              && build.plan().entries().stream()
                  .anyMatch(entry -> !entry.isPage() && entry.origin().equals(shown(source)));
      if (archive.copiesLater(place)) {
        String cause = "this file can replace " + ours + where;
        String later =
            "Give this execution <phase>process-resources</phase>, or take this file out of the resources.";
        found.add(
            (isInput ? Diagnostic.error(cause, later) : Diagnostic.warning(cause, later))
                .in(shown(source)));
      } else if (!isInput) {
        found.add(
            Diagnostic.warning(ours + " replaces this file" + where, remedy).in(shown(source)));
      }
      // The war plugin copies a file that is newer.
      if (source.toFile().lastModified() >= place.toFile().lastModified()) {
        place
            .toFile()
            .setLastModified(
                Math.max(System.currentTimeMillis(), source.toFile().lastModified() + 1));
      }
    }
    archive
        .hiding(place)
        .forEach(
            other ->
                found.add(
                    Diagnostic.warning(
                            "the server finds this before " + ours + ", which is" + where, remedy)
                        .in(shown(other))));
    for (Path hidden : isPage ? archive.hiddenBy(place) : List.<Path>of()) {
      found.add(
          Diagnostic.warning(
                  ours + " can hide this one at the server's root, since it is" + where,
                  "If the server renders the pages, delete the app's index.html and list <entries>. Else give the app another place with <siteDirectory>.")
              .in(shown(hidden)));
    }
  }

  @Override
  public void close() {
    outputs.close();
  }
}
