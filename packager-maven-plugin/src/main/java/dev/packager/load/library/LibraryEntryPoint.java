package dev.packager.load.library;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A library's script that one of our modules asks for.
 *
 * @param requests those that esbuild answers with this file
 */
public record LibraryEntryPoint(LibraryFile file, Set<Request> requests) {
  public @Nullable Request request(Request.Kind kind) {
    return requests.stream().filter(request -> request.kind() == kind).findFirst().orElse(null);
  }
}
