package dev.packager.tool.esbuild;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.model.CompiledModule;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Position;
import dev.packager.model.Task;
import dev.packager.store.FileNames;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * esbuild as one long-lived process, started when first needed. It is handed the project's files
 * through a pipe, so no file beside them, such as a {@code package.json} above the project, affects
 * it.
 */
public final class Esbuild implements AutoCloseable {
  private static final long IDLE_MILLIS = 60_000;
  private static final long LARGE_OUTPUT = 16 << 20;

  /** Starts the path of a virtual file, in specifiers and in all that esbuild reports. */
  public static final String VIRTUAL = "packager:";

  private static final String NAMESPACE = "packager";

  /** Where a bundle of virtual files alone is made. Nothing is there, and it is in no output. */
  private static final Path ROOT = Path.of("/.packager-virtual").toAbsolutePath();

  private final EsbuildBinary binary;
  private final Log log;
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

  /** A bundle's files by their path from its folder, and esbuild's metafile if asked for. */
  public record Bundled(
      Map<String, byte[]> files, Metafile metafile, List<Message> errors, List<Message> warnings) {}

  /**
   * A bundle to make.
   *
   * @param folder where esbuild works, or null if it needs nothing from the disk
   * @param entries virtual files, whose outputs are called {@code main}, {@code main1} and so on
   */
  public record Job(
      @Nullable Path folder,
      List<String> entries,
      List<String> flags,
      Inputs inputs,
      @Nullable Disk disk) {}

  /** esbuild's own resolver, for as long as a bundle runs. */
  public interface Resolver {
    /** The file that a specifier means in the bundle's folder, or null. */
    @Nullable Path resolve(String specifier, CompiledModule.Use use);
  }

  /** The virtual files of a bundle, named by relative paths with slashes. */
  public interface Inputs {
    /** Is called before the others. */
    default void start(Resolver resolver) {}

    /**
     * In a style sheet, an {@code @import} is an import, and a {@code url()} counts as a require.
     */
    Resolved resolve(String importer, String specifier, CompiledModule.Use use);

    Loaded load(String path);
  }

  /** Steps in for those files on disk, and those specifiers in them, that fit a pattern of Go's. */
  public interface Disk {
    String resolveFilter();

    String loadFilter();

    Resolved resolve(Path importer, String specifier, CompiledModule.Use use);

    Loaded load(Path file);
  }

  /** Where an import leads, as the answer to esbuild's question. */
  public record Resolved(Map<String, Object> answer) {
    /** Left to the browser. */
    public static final Resolved EXTERNAL = new Resolved(Map.of("external", true));

    /** Left to esbuild's own resolver. */
    public static final Resolved ON_DISK = new Resolved(Map.of());

    /** Left to the browser, under another URL. */
    public static Resolved external(String url) {
      return new Resolved(Map.of("path", url, "external", true));
    }

    /** To a virtual file. Importing a pure one does nothing unless its exports are used. */
    public static Resolved virtual(String path, boolean pure) {
      return new Resolved(Map.of("path", path, "namespace", NAMESPACE, "sideEffects", !pure));
    }
  }

  /**
   * A file's bytes, and the name of esbuild's loader for them.
   *
   * @param folder where its imports are followed on disk; null for the bundle's folder
   */
  public record Loaded(byte[] contents, String loader, @Nullable Path folder) {}

  public Esbuild(EsbuildBinary binary, Log log) {
    this.log = log;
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

  /** The same, but it fails if the binary cannot be had. */
  public void fetch() {
    binary.fetch();
  }

  /** Starts on one file; the flags are those of esbuild's command line. */
  public CompletableFuture<Transformed> transform(byte[] code, List<String> flags) {
    return service()
        .transform(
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

  /** The job's hooks run on the calling thread, and may themselves use esbuild. */
  public Bundled bundle(Job job) {
    return log.timed("esbuild " + String.join(" ", job.entries()), () -> run(job));
  }

  private Bundled run(Job job) {
    Path folder = Objects.requireNonNullElse(job.folder(), ROOT);
    List<Object> onResolve =
        new ArrayList<>(List.of(hook("^" + VIRTUAL, ""), hook(".*", NAMESPACE)));
    List<Object> onLoad = new ArrayList<>(List.of(hook(".*", NAMESPACE)));
    Disk disk = job.disk();
    if (disk != null) {
      onResolve.add(hook(disk.resolveFilter(), "file"));
      onLoad.add(hook(disk.loadFilter(), "file"));
    }
    Map<String, Object> request =
        new HashMap<>(
            Map.of("command", "build", "write", false, "context", false, "nodePaths", List.of()));
    request.put(
        "entries",
        IntStream.range(0, job.entries().size())
            .mapToObj(i -> List.of(i == 0 ? "main" : "main" + i, VIRTUAL + job.entries().get(i)))
            .toList());
    request.put("flags", quiet(job.flags()));
    request.put("absWorkingDir", folder.toString());
    request.put(
        "plugins",
        List.of(
            Map.of(
                "name",
                NAMESPACE,
                "onStart",
                false,
                "onEnd",
                false,
                "onResolve",
                onResolve,
                "onLoad",
                onLoad)));
    Service running = service();
    int key = running.newKey();
    job.inputs().start((specifier, use) -> resolve(running, key, folder, specifier, use));
    Map<String, Object> response =
        checked(running.bundle(key, request, call -> answer(call, job, folder)));
    Map<String, byte[]> files = new TreeMap<>();
    for (Object output : Json.asList(response.get("outputFiles"))) {
      Map<String, Object> file = Json.asMap(output);
      String path = Json.asString(file.get("path"), "");
      files.put(
          path.substring(Math.min(path.length(), folder.toString().length() + 1))
              .replace(File.separatorChar, '/'),
          (byte[]) file.get("contents"));
    }
    releaseMemory(files);
    return new Bundled(
        files,
        metafile(response.get("metafile")),
        messages(response.get("errors")),
        messages(response.get("warnings")));
  }

  /** Asked from a namespace that has no hook, since the thread that would answer is this one. */
  private static @Nullable Path resolve(
      Service running, int key, Path folder, String specifier, CompiledModule.Use use) {
    Map<String, Object> answer =
        running.ask(
            Json.object(
                "command",
                "resolve",
                "key",
                key,
                "pluginName",
                NAMESPACE,
                "namespace",
                "question",
                "path",
                specifier,
                "resolveDir",
                folder.toString(),
                "kind",
                use == CompiledModule.Use.REQUIRE ? "require-call" : "import-statement"));
    return "file".equals(answer.get("namespace"))
        ? FileNames.absolute(Json.asString(answer.get("path"), ""))
        : null;
  }

  private static Map<String, Object> hook(String filter, String namespace) {
    return Map.of("id", 1, "filter", filter, "namespace", namespace);
  }

  private static Metafile metafile(@Nullable Object value) {
    return Metafile.of(
        value instanceof byte[] bytes ? bytes : Json.asString(value, "").getBytes(UTF_8));
  }

  /** What esbuild's name for a kind of import means. */
  static CompiledModule.Use use(@Nullable Object kind) {
    return switch (Json.asString(kind, "")) {
      case "dynamic-import" -> CompiledModule.Use.DYNAMIC;
      case "require-call", "require-resolve", "url-token" -> CompiledModule.Use.REQUIRE;
      default -> CompiledModule.Use.IMPORT;
    };
  }

  private static Map<String, Object> answer(Map<String, Object> call, Job job, Path folder) {
    String path = Json.asString(call.get("path"), "");
    boolean isVirtual = NAMESPACE.equals(call.get("namespace"));
    switch (Json.asString(call.get("command"), "")) {
      case "on-resolve" -> {
        if (path.startsWith(VIRTUAL)) {
          return Resolved.virtual(path.substring(VIRTUAL.length()), false).answer();
        }
        String importer = Json.asString(call.get("importer"), "");
        CompiledModule.Use use = use(call.get("kind"));
        return (isVirtual
                ? job.inputs().resolve(importer, path, use)
                : requireNonNull(job.disk()).resolve(FileNames.absolute(importer), path, use))
            .answer();
      }
      case "on-load" -> {
        Loaded file =
            isVirtual
                ? job.inputs().load(path)
                : requireNonNull(job.disk()).load(FileNames.absolute(path));
        return Map.of(
            "contents",
            file.contents(),
            "loader",
            file.loader(),
            "resolveDir",
            Objects.requireNonNullElse(file.folder(), folder).toString());
      }
      default -> {
        return Map.of("errors", List.of(), "warnings", List.of());
      }
    }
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
    return service.reserved();
  }

  /** It would keep a large bundle's memory while we work on the result. Starting anew is cheap. */
  private synchronized void releaseMemory(Map<String, byte[]> output) {
    long bytes = output.values().stream().mapToLong(file -> file.length).sum();
    if (bytes > LARGE_OUTPUT && service != null && service.isIdle()) {
      close();
    }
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
