package dev.packager.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.js.TopLevelAwait;
import dev.packager.model.CompiledModule;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.Task;
import dev.packager.model.TextDecoder;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.Store;
import dev.packager.tool.WebResources;
import dev.packager.tool.engine.Engines;
import dev.packager.tool.engine.JsEngine;
import dev.packager.tool.engine.JsException;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildMessages;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs an app's config files and reads its {@code .env} files, in the engine, by {@code
 * config/driver.ts}. The result is kept with each question that the run asked of the machine, so
 * most builds start no engine.
 */
public final class ConfigRunner {
  /** Where the POM's folder seems to be, as in {@code config/host.ts}. */
  private static final String VIRTUAL_BASE = "/.packager/1/2/3/4/5/6/7/project";

  private final Layout layout;
  private final Path boundary;
  private final Map<String, String> environment;
  private final Tools tools;
  private final Map<String, String> answers = Collections.synchronizedMap(new TreeMap<>());

  /**
   * What runs a config.
   *
   * @param version differs for another build of the plugin
   * @param run differs for each run of Maven, and so dates a config that reads the clock
   */
  public record Tools(
      Supplier<Esbuild> esbuild,
      Supplier<Engines> engines,
      Path cacheDirectory,
      String version,
      String run) {}

  /** Takes the outermost folder that belongs to the project, and the machine's variables. */
  public ConfigRunner(Layout layout, Path boundary, Map<String, String> environment, Tools tools) {
    this.layout = layout;
    this.boundary = boundary;
    this.environment = environment;
    this.tools = tools;
  }

  Map<String, String> environment() {
    return environment;
  }

  /**
   * What the driver gives. Either file may be null.
   *
   * @param meanwhile is done on another thread if the engine must start, which takes a while
   */
  Map<String, Object> run(
      Map<String, Object> request,
      @Nullable Path vite,
      @Nullable Path postcss,
      Runnable meanwhile) {
    Map<String, String> files = new TreeMap<>();
    Optional.ofNullable(vite).ifPresent(file -> files.put("vite", layout.origin(file)));
    Optional.ofNullable(postcss).ifPresent(file -> files.put("postcss", layout.origin(file)));
    files.values().forEach(file -> ask("read " + file));
    String key = Json.text(List.of(request, files, answers)) + layout.base();
    Store configs = new Store(tools.cacheDirectory().resolve("configs"), tools.version());
    String result =
        configs.getShared(
            key,
            earlier ->
                earlier.entrySet().stream()
                    .allMatch(old -> Fingerprint.of(answer(old.getKey())).equals(old.getValue())));
    if (result == null) {
      Task<Boolean> other =
          Task.start(
              "meanwhile",
              () -> {
                meanwhile.run();
                return true;
              });
      Map<String, Object> whole = new LinkedHashMap<>(request);
      files.forEach((kind, file) -> whole.put(kind, bundle(file)));
      result =
          evaluate(
              Json.text(whole), files.getOrDefault("vite", files.getOrDefault("postcss", ".env")));
      configs.putShared(key, answers, result);
      other.join();
    }
    try {
      return Json.asMap(Json.parse(result));
    } catch (Json.SyntaxException e) {
      throw new IllegalStateException("the driver gives JSON", e);
    }
  }

  private String evaluate(String request, String file) {
    try (JsEngine engine = tools.engines().get().open()) {
      engine.define("askHost", this::ask);
      engine.load("driver", WebResources.text("config/driver.js"));
      return engine.call("configure", request);
    } catch (JsException e) {
      String cause =
          String.valueOf(e.getMessage())
              .lines()
              .findFirst()
              .orElse("")
              .replace(VIRTUAL_BASE + "/", "");
      throw new PackagerException(
          Diagnostic.error(
                  "running it failed: " + cause,
                  "It runs without Node.js: it can read the project's files, but not start a program or use the network, and the libraries that it imports are replaced by stubs that do nothing. Simplify this part, and give the value in the POM's <define>, <env> or <aliases>.")
              .unsupported()
              .in(file));
    }
  }

  private @Nullable String ask(String question) {
    String answer = answer(question);
    answers.put(question, Fingerprint.of(answer));
    return answer;
  }

  private @Nullable String answer(String question) {
    String subject = question.substring(question.indexOf(' ') + 1);
    return switch (question.substring(0, question.indexOf(' '))) {
      case "variable" -> environment.get(subject);
      case "has" -> environment.containsKey(subject) ? "" : null;
      case "variables" -> Json.text(AppReader.startingWith(subject, environment));
      case "chance" -> tools.run();
      case "list" -> list(confined(subject));
      default -> {
        Path file = confined(subject);
        yield file == null || !Files.isRegularFile(file)
            ? null
            : TextDecoder.readLeniently(file, subject);
      }
    };
  }

  private @Nullable Path confined(String origin) {
    Path file = ProjectFolder.inside(layout, boundary, origin);
    return file != null
            && FolderWalk.staysInside(
                file.startsWith(boundary) ? boundary : layout.base(), file, new ArrayList<>())
        ? file
        : null;
  }

  private static @Nullable String list(@Nullable Path folder) {
    File[] children = folder == null ? null : folder.toFile().listFiles();
    return children == null
        ? null
        : Stream.of(children)
            .map(child -> child.getName() + (child.isDirectory() ? "/" : ""))
            .sorted()
            .collect(Collectors.joining("\n"));
  }

  /** The file and those of the project that it imports, as CommonJS. */
  private String bundle(String file) {
    Esbuild.Bundled bundled = bundle(file, "cjs");
    if (!TopLevelAwait.isAmong(bundled.errors())) {
      return code(file, bundled);
    }
    String wrapped =
        TopLevelAwait.wrap(SourceFile.ofText(file, file, ""), code(file, bundle(file, "esm")));
    return Task.await(
            tools.esbuild().get().transform(wrapped.getBytes(UTF_8), List.of("--format=cjs")))
        .code();
  }

  private Esbuild.Bundled bundle(String file, String format) {
    // For a browser, esbuild would fill in NODE_ENV itself.
    List<String> flags =
        List.of(
            "--bundle",
            "--platform=neutral",
            "--format=" + format,
            "--target=es2022",
            "--outdir=.",
            "--tsconfig-raw={}",
            "--supported:dynamic-import=false",
            "--define:import.meta=__meta",
            "--define:__dirname=__meta.dirname",
            "--define:__filename=__meta.filename");
    return tools
        .esbuild()
        .get()
        .bundle(new Esbuild.Job(null, List.of(file), flags, new Inputs(), null));
  }

  private String code(String file, Esbuild.Bundled bundled) {
    List<Diagnostic> problems = new ArrayList<>();
    for (Esbuild.Message error : bundled.errors()) {
      String origin =
          error.file().isEmpty() ? file : error.file().substring(Esbuild.VIRTUAL.length());
      problems.add(
          EsbuildMessages.diagnostic(
              error,
              true,
              SourceFile.ofText(origin, origin, Objects.toString(answer("read " + origin), "")),
              ""));
    }
    PackagerException.throwIfErrors(problems);
    return new String(bundled.files().values().iterator().next(), UTF_8);
  }

  private final class Inputs implements Esbuild.Inputs {
    @Override
    public Esbuild.Resolved resolve(String importer, String specifier, CompiledModule.Use use) {
      String path = FileNames.follow(PackagePaths.folder(importer), specifier);
      for (String file :
          specifier.startsWith(".")
              ? List.of(
                  path,
                  path.replaceFirst("js$", "ts"),
                  path + ".ts",
                  path + ".js",
                  path + ".mjs",
                  path + ".mts",
                  path + ".json",
                  path + "/index.ts",
                  path + "/index.js")
              : List.<String>of()) {
        if (ask("read " + file) != null) {
          return Esbuild.Resolved.virtual(file, false);
        }
      }
      return Esbuild.Resolved.EXTERNAL;
    }

    @Override
    public Esbuild.Loaded load(String origin) {
      String text = Objects.toString(ask("read " + origin), "");
      String extension = PackagePaths.extension(origin);
      if (!extension.matches("[cm]?[jt]sx?")) {
        return new Esbuild.Loaded(
            text.getBytes(UTF_8), extension.matches("json|") ? "json" : "text", null);
      }
      String file = "/" + FileNames.follow(VIRTUAL_BASE, origin);
      Object meta =
          Json.object(
              "url",
              "file://" + PackagePaths.toUrl(file),
              "filename",
              file,
              "dirname",
              PackagePaths.folder(file),
              "env",
              Map.of());
      // On the first line, so that errors keep theirs.
      String code =
          (text.matches("(?s).*(import\\.meta|__(dir|file)name).*")
                  ? "var __meta=" + Json.text(meta) + ";"
                  : "")
              + text.replaceFirst("^#!", "//");
      return new Esbuild.Loaded(code.getBytes(UTF_8), extension.contains("t") ? "ts" : "js", null);
    }
  }
}
