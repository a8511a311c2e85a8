package dev.packager.npm;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Diagnostic;
import dev.packager.store.TrackedInputs;
import dev.packager.tool.ProjectTools;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;

/** The npm libraries that a project can have. Only {@link #fetch} downloads a library. */
public interface Libraries extends ProjectTools {
  /**
   * What a test runner gives to tests and their libraries by itself, whatever version the project
   * has.
   */
  List<String> OF_THE_RUNNER = List.of("vitest", "@jest/globals");

  /** The library that a name means in another library, or in the project if that is null. */
  @Nullable Library find(String name, @Nullable Library from);

  /** Whether the project itself asks for a library, in package.json or in the POM. */
  boolean lists(String name);

  /** All that it asks for in package.json or in the POM. */
  SortedSet<String> listed();

  /** The names of the {@code @types} libraries that the project can see. */
  SortedSet<String> typeLibraries();

  /** Whether the library's folder can be read without {@link #fetch}. */
  boolean isReady(Library library);

  /** Puts the libraries on disk, or fails with the reasons for all that cannot be had. */
  void fetch(Collection<Library> libraries);

  /** What the user should know of a library that the build reaches. */
  List<Diagnostic> warnings(Library library);

  /** Whether the project has the library of this name for development alone. */
  boolean isDevelopmentOnly(String name);

  /** Tells the user how to get a library that the project lacks. */
  String howToAdd(String name);

  /** Differs if any library does, as long as the {@link #readings} hold. */
  String identity();

  /** What has been read of libraries that can change. */
  TrackedInputs readings();

  /** A folder for esbuild's own files, on the same drive as every library. */
  Path workFolder();

  @Override
  default @Nullable String version(String name) {
    Library library = find(name, null);
    return library == null ? null : library.version();
  }

  @Override
  default @Nullable Path program(String owner, String name) {
    Library library = find(owner, null);
    Library program = library == null ? null : find(name, library);
    if (program == null) {
      return null;
    }
    fetch(List.of(program));
    return program.folder();
  }

  /** The library that {@link Library#route} leads to, on disk. */
  default Library follow(List<String> route) {
    Library library = null;
    for (String name : route) {
      library = requireNonNull(find(name, library), name);
      fetch(List.of(library));
    }
    return requireNonNull(library);
  }
}
