package dev.packager.language.sass;

import com.sass_lang.embedded_protocol.InboundMessage;
import com.sass_lang.embedded_protocol.OutboundMessage;
import dev.packager.language.Language;
import dev.packager.language.Languages;
import dev.packager.language.ProjectView;
import dev.packager.language.Translation;
import dev.packager.language.css.CssRebaser;
import dev.packager.language.host.HostedCompiler;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Position;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceMap;
import dev.packager.model.Task;
import dev.packager.tool.DefaultTools;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sass in both its syntaxes, by Dart Sass. One process compiles every sheet. */
public final class Sass implements Language, AutoCloseable {
  /** A loop may warn without end. */
  private static final int MOST_WARNINGS = 20;

  private final DefaultTools tools;
  private final Duration limit;
  private @Nullable SassProcess process;

  public Sass(DefaultTools tools, Duration limit) {
    this.tools = tools;
    this.limit = limit;
  }

  @Override
  public String version() {
    return "Sass";
  }

  @Override
  public Translation translate(SourceFile file, Siblings files) {
    return compile(
        file, files.project().location(), PackagePaths.extension(file.path()), "", files.project());
  }

  /** Takes where the text is, which for a style block is the component, and what goes before it. */
  public synchronized Translation compile(
      SourceFile file, String path, String syntax, String before, ProjectView project) {
    Map<String, Object> options = project.options(syntax);
    String prelude =
        Stream.of(Json.asString(options.get("additionalData"), ""), before)
            .filter(text -> !text.isEmpty())
            .map(text -> text + "\n")
            .collect(Collectors.joining());
    SassImporter importer =
        new SassImporter(
            project, Json.asList(options.get("loadPaths")).stream().map(String::valueOf).toList());
    SassMessages messages = new SassMessages(project, file, path, (int) prelude.lines().count());
    List<Diagnostic> warnings = new ArrayList<>();
    OutboundMessage.CompileResponse response =
        run(
            request(prelude + Languages.textOf(file), path, syntax),
            message -> {
              if (message.hasLogEvent() && warnings.size() < MOST_WARNINGS) {
                Optional.ofNullable(
                        messages.warning(
                            message.getLogEvent(), Json.asList(options.get("silenceDeprecations"))))
                    .ifPresent(warnings::add);
              }
              return message.hasCanonicalizeRequest()
                  ? importer.find(message.getCanonicalizeRequest())
                  : message.hasImportRequest() ? importer.load(message.getImportRequest()) : null;
            },
            file,
            project);
    if (response.hasFailure()) {
      throw new PackagerException(messages.error(response.getFailure()));
    }
    return new Translation(
        Translation.Syntax.CSS, anchored(response.getSuccess(), project), "", warnings);
  }

  private static InboundMessage.CompileRequest request(String text, String path, String syntax) {
    InboundMessage.CompileRequest.Importer importer =
        InboundMessage.CompileRequest.Importer.newBuilder().setImporterId(1).build();
    return InboundMessage.CompileRequest.newBuilder()
        .setString(
            InboundMessage.CompileRequest.StringInput.newBuilder()
                .setSource(text)
                .setUrl(SassImporter.url(path))
                .setSyntax(SassImporter.syntax(syntax))
                .setImporter(importer))
        .addImporters(importer)
        .setSourceMap(true)
        .build();
  }

  private OutboundMessage.CompileResponse run(
      InboundMessage.CompileRequest request,
      Function<OutboundMessage, @Nullable InboundMessage> host,
      SourceFile file,
      ProjectView project) {
    List<String> command = SassProgram.command(project, tools);
    if (process == null || !process.runs(command)) {
      close();
      process = new SassProcess(command);
    }
    try {
      return process.compile(request, host, limit);
    } catch (TimeoutException e) {
      close();
      throw new PackagerException(
          Diagnostic.error(
                  "Sass did not finish in " + limit.toSeconds() + " s", HostedCompiler.TOO_LONG)
              .in(file.origin()));
    } catch (IOException e) {
      close();
      SassProgram.checkStarts(command);
      throw new PackagerException(
          Diagnostic.error(
                  "Sass stopped: " + e.getMessage(),
                  "Look for a mixin or a function that calls itself.")
              .in(file.origin()));
    } catch (RuntimeException e) {
      // It is still waiting for our answer.
      close();
      throw e;
    }
  }

  /** Each URL starts from the partial that wrote it, which the source map tells. */
  private static String anchored(
      OutboundMessage.CompileResponse.CompileSuccess result, ProjectView project) {
    String css = result.getCss();
    Supplier<Map<String, Object>> map =
        Task.once(() -> Json.asMap(Json.parse(result.getSourceMap())));
    Supplier<SourceMap> mappings =
        Task.once(() -> SourceMap.parse(Json.asString(map.get().get("mappings"), "")));
    return new CssRebaser(project)
        .anchored(
            css,
            offset -> {
              SourceMap.Segment segment = mappings.get().near(Position.of(css, offset));
              return segment == null
                  ? ""
                  : SassImporter.path(
                      String.valueOf(Json.asList(map.get().get("sources")).get(segment.source())));
            });
  }

  @Override
  public synchronized void close() {
    if (process != null) {
      process.close();
      process = null;
    }
  }
}
