package dev.packager.load.library;

import dev.packager.tool.esbuild.Esbuild;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A bundle of virtual files that may reach libraries. It is asked anew in each round. */
public interface LibraryJob extends Esbuild.Inputs {
  /** Virtual files of this job, or {@link LibraryStubs}. */
  List<String> entries();

  List<String> flags();

  /** The libraries' scripts that the project asks for. */
  Collection<LibraryEntryPoint> roots();

  /** The virtual file for something that a library's script names. */
  String resource(LibraryFile file, LibraryResource.Kind kind);

  /**
   * The virtual file that a library's {@code import()} of a script is to lead to; null to leave it.
   */
  @Nullable String lazy(LibraryFile script);

  /** Is shown each round that has reached all its libraries, and says whether it needs another. */
  default boolean revise(Esbuild.Bundled round) {
    return false;
  }
}
