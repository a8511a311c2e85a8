package dev.packager.npm;

import dev.packager.model.PackagerException;
import dev.packager.model.SafeText;
import java.util.List;

/**
 * A change to a project's libraries.
 *
 * @param libraries their names; for adding, each with an optional range or tag
 */
public record Edit(Kind kind, List<String> libraries) {
  /** With no library, adding brings the lock in line with package.json, and updating is for all. */
  public enum Kind {
    ADD,
    ADD_DEV,
    REMOVE,
    UPDATE
  }

  public Edit {
    if (kind == Kind.REMOVE && libraries.isEmpty()) {
      throw new PackagerException("remove needs a library", "Name it: -Dpackager.library=d3");
    }
    for (String library : libraries) {
      // A package manager would take it for a flag.
      if (library.startsWith("-")) {
        throw new PackagerException(
            SafeText.quote(SafeText.redact(library)) + " is not the name of an npm library",
            "Write a name such as d3 or @mui/material.");
      }
    }
  }
}
