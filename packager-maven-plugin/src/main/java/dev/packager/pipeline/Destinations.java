package dev.packager.pipeline;

import dev.packager.model.PackagePaths;
import dev.packager.store.Fingerprint;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a build writes: the Maven artifact, the single-file page, and the site's folder.
 *
 * @param served where a jar or a war is to have the page and what it needs, or null
 * @param archive null unless the site goes into one
 * @param sites the folders in which the POM's executions have their sites, so that any other which
 *     it once had is old; null if this run's is none of them
 * @param isLive whether a running server reads the files
 */
public record Destinations(
    Path packageFile,
    Path singleFile,
    Path siteDirectory,
    @Nullable Path served,
    @Nullable Archive archive,
    @Nullable Set<Path> sites,
    boolean isLive) {
  /** A jar or a war, which has files of the project's own too. */
  public interface Archive {
    String packaging();

    Path classes();

    /** The project's own file that Maven copies to a place, or null. */
    @Nullable Path sourceOf(Path place);

    /** Whether Maven does that after we have written, so that the project's file wins. */
    boolean copiesLater(Path place);

    /**
     * The project's own files that a server would show at its root, but for a page at this place.
     */
    List<Path> hiddenBy(Path place);

    /** The project's own files that a server sends in the place of the one here. */
    List<Path> hiding(Path place);

    /** Where Maven copies a file on its way into the archive, or null. */
    @Nullable Path copyOf(Path place);
  }

  /** The folder from which a server sends the site. */
  Path forServer() {
    return served == null ? siteDirectory : served;
  }

  /** Whether the project has a file of its own at a path in the site. */
  boolean hasOwn(String path) {
    return archive != null
        && path.matches("[\\w./@-]+")
        && PackagePaths.isPlain(path)
        && archive.sourceOf(forServer().resolve(path)) != null;
  }

  /** Differs if the files would. */
  String fingerprint() {
    return Fingerprint.of(packageFile, singleFile, siteDirectory, served, archive == null, isLive);
  }
}
