package dev.packager.tool.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.Position;
import dev.packager.model.Task;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * esbuild as one long-lived process, started when first needed. It is handed all its input through
 * a pipe, so no file on the disk, such as a {@code package.json} above the project, affects it.
 */
public final class Esbuild implements AutoCloseable {
  private static final long IDLE_MILLIS = 60_000;

  /** Where the files of a bundle seem to be. Nothing is there, and it is in no output. */
  private static final Path ROOT = Path.of("/.packager-virtual").toAbsolutePath();

  private final EsbuildBinary binary;
  private @Nullable Service service;
  private long uses;

  /**
   * An error or a warning.
   *
   * @param file the bundle's file, or empty
   * @param position null if it has no place
   */
  public record Message(
      String id, String text, String note, String file, @Nullable Position position) {}

  /** One file's result. The map is JSON, or empty. */
  public record Transformed(
      String code, String map, List<Message> errors, List<Message> warnings) {}

  /** A bundle's files by their path from the root, and esbuild's metafile if asked for. */
  public record Bundled(Map<String, byte[]> files, String metafile, List<Message> errors) {}

  /** The files of a bundle, named by relative paths with slashes. */
  public interface Inputs {
    /** Where an import leads; null leaves it to the browser. The importer of the entry is empty. */
    @Nullable Resolved resolve(String importer, String specifier, boolean dynamic);

    Loaded load(String path);
  }

  /** A file, and whether importing it does nothing unless its exports are used. */
  public record Resolved(String path, boolean pure) {}

  /** A file's bytes, and the name of esbuild's loader for them. */
  public record Loaded(byte[] contents, String loader) {}

  public Esbuild(EsbuildBinary binary) {
    this.binary = binary;
  }

  /** Differs whenever the output might. */
  public String identity() {
    return binary.identity();
  }

  /** Fetches the binary without starting it, so that a later build can use it offline. */
  public void prefetch() {
    binary.prefetch();
  }

  /** Starts on one file; the flags are those of esbuild's command line. */
  public CompletableFuture<Transformed> transform(byte[] code, List<String> flags) {
    return service()
        .send(
            Json.object(
                "command", "transform", "flags", quiet(flags), "inputFS", false, "input", code))
        .thenApply(
            response ->
                new Transformed(
                    Json.asString(checked(response).get("code"), ""),
                    Json.asString(response.get("map"), ""),
                    messages(response.get("errors")),
                    messages(response.get("warnings"))));
  }

  /** Bundles from an entry, one bundle at a time. */
  public Bundled bundle(String entry, String outputName, List<String> flags, Inputs inputs) {
    List<Object> everything = List.of(Json.object("id", 1, "filter", ".*", "namespace", ""));
    Map<String, Object> plugin =
        Json.object(
            "name",
            "packager",
            "onStart",
            false,
            "onEnd",
            false,
            "onResolve",
            everything,
            "onLoad",
            everything);
    Map<String, Object> request =
        Json.object(
            "command",
            "build",
            "key",
            0,
            "entries",
            List.of(List.of(outputName, entry)),
            "flags",
            quiet(flags),
            "write",
            false,
            "absWorkingDir",
            ROOT.toString(),
            "nodePaths",
            List.of(),
            "context",
            false,
            "plugins",
            List.of(plugin));
    Service running = service();
    running.onRequest(call -> answer(call, inputs));
    Map<String, Object> response = checked(Task.await(running.send(request)));
    Map<String, byte[]> files = new TreeMap<>();
    for (Object output : Json.asList(response.get("outputFiles"))) {
      Map<String, Object> file = Json.asMap(output);
      files.put(relative(file.get("path")), (byte[]) file.get("contents"));
    }
    Object metafile = response.get("metafile");
    String meta =
        metafile instanceof byte[] bytes ? new String(bytes, UTF_8) : Json.asString(metafile, "");
    return new Bundled(files, meta, messages(response.get("errors")));
  }

  private static Map<String, Object> answer(Map<String, Object> call, Inputs inputs) {
    switch (Json.asString(call.get("command"), "")) {
      case "on-resolve" -> {
        String specifier = Json.asString(call.get("path"), "");
        Resolved found =
            inputs.resolve(
                relative(call.get("importer")),
                specifier,
                "dynamic-import".equals(call.get("kind")));
        return found == null
            ? Json.object("id", 1, "path", specifier, "external", true)
            : Json.object(
                "id",
                1,
                "path",
                ROOT + File.separator + found.path().replace('/', File.separatorChar),
                "sideEffects",
                !found.pure());
      }
      case "on-load" -> {
        Loaded file = inputs.load(relative(call.get("path")));
        return Json.object("id", 1, "contents", file.contents(), "loader", file.loader());
      }
      default -> {
        return Json.object("errors", List.of(), "warnings", List.of());
      }
    }
  }

  private static String relative(@Nullable Object path) {
    String absolute = Json.asString(path, "");
    return absolute.isEmpty()
        ? ""
        : absolute.substring(ROOT.toString().length() + 1).replace(File.separatorChar, '/');
  }

  private static List<String> quiet(List<String> flags) {
    List<String> all = new ArrayList<>(flags);
    all.add("--log-level=silent");
    all.add("--log-limit=0");
    return all;
  }

  private static Map<String, Object> checked(Map<String, Object> response) {
    if (response.get("error") instanceof String error) {
      throw new PackagerException(
          "esbuild refused its options: " + error, "Check the compiler options in tsconfig.json.");
    }
    return response;
  }

  private static List<Message> messages(@Nullable Object list) {
    List<Message> messages = new ArrayList<>();
    for (Object item : Json.asList(list)) {
      Map<String, Object> message = Json.asMap(item);
      Map<String, Object> place = Json.asMap(message.get("location"));
      Position position = null;
      if (place.get("line") instanceof Integer line
          && place.get("column") instanceof Integer bytes) {
        byte[] text = Json.asString(place.get("lineText"), "").getBytes(UTF_8);
        position =
            new Position(
                line - 1, new String(text, 0, Math.min(bytes, text.length), UTF_8).length());
      }
      // A note with a place of its own ends in a colon, and says little without that place.
      String note =
          Json.asList(message.get("notes")).stream()
              .map(each -> Json.asString(Json.asMap(each).get("text"), ""))
              .filter(text -> !text.endsWith(":"))
              .collect(Collectors.joining("\n"));
      messages.add(
          new Message(
              Json.asString(message.get("id"), ""),
              Json.asString(message.get("text"), ""),
              note,
              Json.asString(place.get("file"), ""),
              position));
    }
    return messages;
  }

  private synchronized Service service() {
    uses++;
    if (service == null || !service.isAlive()) {
      Service started = new Service(binary.serviceCommand());
      service = started;
      Task.start("esbuild-idle", () -> stopWhenIdle(started));
    }
    return service;
  }

  /** In a Maven daemon or an IDE, a build that ends before {@code package} never closes us. */
  private synchronized boolean stopWhenIdle(Service started) throws InterruptedException {
    for (long seen = -1; started.equals(service) && (seen != uses || !started.isIdle()); ) {
      seen = uses;
      wait(IDLE_MILLIS);
    }
    if (started.equals(service)) {
      close();
    }
    return true;
  }

  /** Stops the process. A later call starts another. */
  @Override
  public synchronized void close() {
    if (service != null) {
      service.stop();
      service = null;
      notifyAll();
    }
  }
}
