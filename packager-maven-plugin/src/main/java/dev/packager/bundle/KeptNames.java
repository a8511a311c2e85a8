package dev.packager.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Task;
import dev.packager.tool.esbuild.Esbuild;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/**
 * Makes functions and classes keep their names through minifying. It is done to each input, and
 * with no helper, because code that copies a function's text, as into a worker, would lose one.
 */
final class KeptNames {
  private static final Pattern HELPER = Pattern.compile("(?<![\\w$.])__name\\(");

  /** A module may have an {@code Object} of its own. */
  private static final String IN_PLACE =
      "((f,value)=>typeof f=='function'?({}).constructor.defineProperty(f,'name',{value}):f)(";

  private KeptNames() {}

  /** The same input, whose code is made in the background. */
  static VirtualFile of(VirtualFile file, Esbuild esbuild) {
    byte[] code = file.code().get();
    if (HELPER.matcher(new String(code, UTF_8)).find()) {
      return file;
    }
    List<String> flags = new ArrayList<>(List.of("--keep-names", "--legal-comments=inline"));
    if (!file.mappings().isEmpty()) {
      flags.add("--sourcemap=inline");
    }
    CompletableFuture<Esbuild.Transformed> result = esbuild.transform(code, flags);

    // The bundler finds a fault again, and reports it at its place.
    return file.with(
        () ->
            Task.await(result).errors().isEmpty()
                ? HELPER.matcher(Task.await(result).code()).replaceAll(IN_PLACE).getBytes(UTF_8)
                : code);
  }
}
