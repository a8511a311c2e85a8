package dev.packager.model;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** A failure that the user can mend. It is shown as its diagnostics, with no stack trace. */
public final class PackagerException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient List<Diagnostic> diagnostics;

  public PackagerException(Collection<Diagnostic> diagnostics) {
    this.diagnostics = diagnostics.stream().distinct().sorted().toList();
  }

  public PackagerException(Diagnostic diagnostic) {
    this(List.of(diagnostic));
  }

  public PackagerException(String message, String remedy) {
    this(Diagnostic.error(message, remedy));
  }

  /** A file operation failed; {@code action} completes "cannot ...", as in "write a.json". */
  public static PackagerException cannot(String action, IOException cause) {
    String reason =
        cause instanceof FileSystemException file ? file.getReason() : cause.getMessage();
    if (reason == null) {
      reason =
          cause instanceof NoSuchFileException
              ? "no such file"
              : cause instanceof AccessDeniedException ? "permission denied" : cause.toString();
    }
    PackagerException failure =
        new PackagerException(
            "cannot " + action + ": " + reason,
            "Check the path, its permissions and the free disk space.");
    failure.initCause(cause);
    return failure;
  }

  /** Throws all of the diagnostics together if any is an error. */
  public static void throwIfErrors(Collection<Diagnostic> diagnostics) {
    for (Diagnostic diagnostic : diagnostics) {
      if (diagnostic.isError()) {
        throw new PackagerException(diagnostics);
      }
    }
  }

  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  @Override
  public String getMessage() {
    return diagnostics.stream().map(Diagnostic::toString).collect(Collectors.joining("\n"));
  }

  /** The same failure, with one more line of remedy below all of its problems. */
  public PackagerException withAdvice(String advice) {
    List<Diagnostic> problems = new ArrayList<>(diagnostics());
    Diagnostic last = problems.remove(problems.size() - 1);
    problems.add(last.withRemedy((last.remedy() + "\n" + advice).strip()));
    return new PackagerException(problems);
  }
}
