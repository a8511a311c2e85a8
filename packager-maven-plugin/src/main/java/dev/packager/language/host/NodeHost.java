package dev.packager.language.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.packager.language.Languages;
import dev.packager.language.ProjectView;
import dev.packager.language.Translation;
import dev.packager.language.css.CssRebaser;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;
import dev.packager.model.Task;
import dev.packager.store.Fingerprint;
import dev.packager.store.Sha256;
import dev.packager.tool.WebResources;
import dev.packager.tool.engine.Engines;
import dev.packager.tool.engine.JsEngine;
import dev.packager.tool.engine.JsException;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.EsbuildMessages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs the compilers that come from a project's own libraries, in one engine with a little of
 * Node.js. The other side of the exchange is {@code tools/protocol.ts} and {@code node/host.ts}.
 */
public final class NodeHost implements AutoCloseable {
  private final Engines engines;
  private final Supplier<Esbuild> esbuild;
  private final Map<String, String> converted = new HashMap<>();
  private @Nullable JsEngine engine;
  private boolean isClosed;
  private @Nullable ProjectView project;
  private @Nullable SourceFile current;

  /** A function of a driver's, and what to tell the user if its compiler rejects a file. */
  public record Call(String title, String function, String compiler, String remedy) {
    public Call to(String other) {
      return new Call(title, other, compiler, remedy);
    }
  }

  public NodeHost(Engines engines, Supplier<Esbuild> esbuild) {
    this.engines = engines;
    this.esbuild = esbuild;
  }

  /** Takes the fields of the request beyond the usual ones, as names and values. */
  public synchronized Map<String, Object> run(
      Call call, SourceFile file, ProjectView view, @Nullable Object... more) {
    Map<String, Object> request = Json.object("compiler", call.compiler(), "path", view.location());
    request.putAll(Json.object("name", file.path(), "text", Languages.textOf(file)));
    request.putAll(Json.object("app", view.app(), "root", view.home(), "nodeEnv", view.nodeEnv()));
    request.putAll(Json.object(more));
    project = view;
    current = file;
    try {
      Map<String, Object> reply =
          Json.asMap(Json.parse(started().call(call.function(), Json.text(request))));
      if (reply.containsKey("error")) {
        throw new PackagerException(diagnostic(reply.get("error"), call.remedy(), file, view));
      }
      return reply;
    } catch (JsException e) {
      close();
      throw new PackagerException(
          HostedCompiler.failure(call.title(), e, call.remedy()).in(file.origin()));
    } catch (Json.SyntaxException e) {
      throw new IllegalStateException("the driver gives JSON", e);
    } finally {
      project = null;
      current = null;
    }
  }

  /** The code in a reply, with its warnings. */
  public static Translation translation(
      Map<String, Object> reply, SourceFile file, ProjectView view) {
    return new Translation(
        Translation.Syntax.valueOf(Json.asString(reply.get("syntax"), "")),
        Json.asString(reply.get("code"), ""),
        Json.asString(reply.get("mappings"), ""),
        Json.asList(reply.get("warnings")).stream()
            .map(each -> diagnostic(each, "", file, view).asWarning())
            .toList());
  }

  private static Diagnostic diagnostic(
      @Nullable Object value, String remedy, SourceFile file, ProjectView view) {
    Map<String, Object> problem = Json.asMap(value);
    String path = Json.asString(problem.get("path"), view.location());
    SourceFile place = Objects.requireNonNullElse(view.read(path), file);
    Diagnostic diagnostic =
        Diagnostic.error(
                Json.asString(problem.get("message"), "").replace(ProjectView.BASE + "/", ""),
                Json.asString(problem.get("remedy"), remedy))
            .unsupportedIf(Boolean.TRUE.equals(problem.get("isUnsupported")));
    return diagnostic.at(
        place.origin(), place.text(), number(problem.get("line")), number(problem.get("column")));
  }

  private static int number(@Nullable Object value) {
    return value == null ? 0 : Integer.parseInt(value.toString());
  }

  /** Starts the engine in the background. If that fails, the first call says why. */
  public void prepare() {
    Task.start("engine", this::start);
  }

  private synchronized boolean start() {
    if (!isClosed) {
      started();
    }
    return true;
  }

  private JsEngine started() {
    if (engine == null) {
      JsEngine opened = engines.open();
      try {
        opened.define("askHost", this::answer);
        opened.load("driver", WebResources.text("tools/driver.js"));
        opened.reportRejectionsTo("ignoreRejection");
      } catch (RuntimeException e) {
        opened.close();
        throw e;
      }
      engine = opened;
    }
    return engine;
  }

  private @Nullable String answer(String question) {
    ProjectView view = requireNonNull(project);
    String[] words = question.split("\0", 2);
    String subject = words[1];
    return switch (words[0]) {
      case "read" -> text(view, subject);
      case "scan" -> view.scan(subject);
      case "sheet" ->
          new CssRebaser(view).anchored(Objects.toString(text(view, subject), ""), subject);
      case "file" -> view.file(subject);
      case "list" -> {
        List<String> names = view.list(subject);
        yield names.isEmpty() ? null : String.join("\0", names);
      }
      case "resolve" -> {
        String[] parts = subject.split("\0", 3);
        yield new FileFinder(view, FileFinder.Kind.valueOf(parts[0])).find(parts[1], parts[2]);
      }
      case "convert" -> convert(requireNonNull(view.read(subject)));
      case "strip" -> {
        Translation script = withoutTypes(subject, requireNonNull(current));
        yield script.code() + "\0" + script.mappings();
      }
      case "digest" -> Sha256.of(subject);
      default -> UnicodeProperties.ranges(subject);
    };
  }

  private static @Nullable String text(ProjectView view, String path) {
    SourceFile file = view.read(path);
    return file == null || file.binary() ? null : file.text();
  }

  private String convert(SourceFile file) {
    List<String> flags =
        List.of(
            "--format=cjs",
            "--loader=" + (file.path().matches("(?s).*\\.[cm]?ts") ? "ts" : "js"),
            "--define:import.meta=__meta",
            "--supported:dynamic-import=false",
            "--supported:regexp-unicode-property-escapes=false");
    return converted.computeIfAbsent(
        Fingerprint.of(file.bytes(), flags), key -> transform(file.text(), flags, file).code());
  }

  /** TypeScript that stands on the same lines as in the file, as JavaScript. */
  public Translation withoutTypes(String code, SourceFile file) {
    Esbuild.Transformed result =
        transform(
            code,
            List.of(
                "--loader=ts",
                "--charset=utf8",
                "--sourcemap=external",
                "--tsconfig-raw={\"compilerOptions\":{\"verbatimModuleSyntax\":true}}"),
            file);
    return new Translation(
        Translation.Syntax.JS, result.code(), SourceMap.mappingsIn(result.map()));
  }

  private Esbuild.Transformed transform(String code, List<String> flags, SourceFile file) {
    Esbuild.Transformed result = Task.await(esbuild.get().transform(code.getBytes(UTF_8), flags));
    PackagerException.throwIfErrors(
        result.errors().stream()
            .map(error -> EsbuildMessages.diagnostic(error, true, file, ""))
            .toList());
    return result;
  }

  @Override
  public synchronized void close() {
    isClosed = true;
    if (engine != null) {
      engine.close();
      engine = null;
    }
  }
}
