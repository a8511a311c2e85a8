package dev.packager.load.library;

import dev.packager.model.CompiledModule;
import java.util.List;

/**
 * A style sheet, an asset or a worker that a library's script names, and that is a module of ours.
 *
 * @param route the names that lead to its library
 */
public record LibraryResource(List<String> route, String path, Kind kind) {
  /** What the script asks of the file. */
  public enum Kind {
    /** Its URL, its text or its exports. */
    VALUE,
    /** To add it to the page's styles. */
    APPLIED,
    /** The URL of a script that runs it in a worker. */
    WORKER;

    /** The key of the module that does so. */
    public String key(LibraryFile file) {
      return file.key()
          + (this == APPLIED ? CompiledModule.APPLIED : this == WORKER ? ".worker-url" : "");
    }
  }
}
