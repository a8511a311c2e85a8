package dev.packager.load.library;

import dev.packager.model.CompiledModule;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.tool.esbuild.Esbuild;
import dev.packager.tool.esbuild.Metafile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks esbuild where specifiers lead, by a bundle in which every file of a library is empty. */
public final class ResolutionProbe {
  private static final Esbuild.Disk ALL_EMPTY =
      new Esbuild.Disk() {
        @Override
        public String resolveFilter() {
          return "^$";
        }

        @Override
        public String loadFilter() {
          return ".";
        }

        @Override
        public Esbuild.Resolved resolve(Path importer, String specifier, CompiledModule.Use use) {
          return Esbuild.Resolved.ON_DISK;
        }

        @Override
        public Esbuild.Loaded load(Path file) {
          return new Esbuild.Loaded(new byte[0], "js", null);
        }
      };

  private static final Esbuild.Inputs NO_INPUTS =
      new Esbuild.Inputs() {
        @Override
        public Esbuild.Resolved resolve(String importer, String specifier, CompiledModule.Use use) {
          return Esbuild.Resolved.ON_DISK;
        }

        @Override
        public Esbuild.Loaded load(String path) {
          throw new IllegalArgumentException(path);
        }
      };

  private final LibraryBundler bundler;

  /**
   * Where a request leads.
   *
   * @param file null if the library's {@code browser} field turns it off
   * @param request the one that found it: a library may answer only imports, or only requires
   */
  public record Answer(@Nullable LibraryFile file, Request request) {}

  public ResolutionProbe(LibraryBundler bundler) {
    this.bundler = bundler;
  }

  /** The answers to those requests that have one. It fetches the libraries that they name. */
  public Map<Request, Answer> resolve(Collection<Request> requests) {
    bundler.reach(requests);
    Map<Request, Answer> answers = ask(requests);
    Map<Request, Request> others = new LinkedHashMap<>();
    for (Request request : requests) {
      if (!answers.containsKey(request) && request.kind() != Request.Kind.STYLE) {
        others.put(
            request.as(
                request.kind() == Request.Kind.IMPORT ? Request.Kind.REQUIRE : Request.Kind.IMPORT),
            request);
      }
    }
    ask(others.keySet()).forEach((other, answer) -> answers.put(others.get(other), answer));
    return answers;
  }

  /** One bundle for each kind, since in one esbuild would answer an import as it does a require. */
  private Map<Request, Answer> ask(Collection<Request> requests) {
    Map<Request, Answer> answers = new HashMap<>();
    for (Request.Kind kind : Request.Kind.values()) {
      Map<Optional<LibraryFile>, StringBuilder> places = new LinkedHashMap<>();
      for (Request request : requests) {
        if (request.kind() == kind) {
          String specifier = Json.quote(request.specifier());
          // Guarded like this, what leads nowhere is no error.
          places
              .computeIfAbsent(Optional.ofNullable(request.from()), from -> new StringBuilder())
              .append(
                  kind == Request.Kind.REQUIRE
                      ? "try{require(" + specifier + ")}catch{}\n"
                      : "import(" + specifier + ").catch(()=>{});\n");
        }
      }
      if (!places.isEmpty()) {
        ask(kind, places, answers);
      }
    }
    return answers;
  }

  private void ask(
      Request.Kind kind,
      Map<Optional<LibraryFile>, StringBuilder> places,
      Map<Request, Answer> answers) {
    Map<String, Optional<LibraryFile>> stubs = new LinkedHashMap<>();
    StringBuilder entry = new StringBuilder();
    places.forEach(
        (from, code) -> {
          String stub =
              Esbuild.VIRTUAL + bundler.stubs().of("probe", from.orElse(null), code.toString());
          stubs.put(stub, from);
          entry.append("import ").append(Json.quote(stub)).append(";\n");
        });
    List<String> flags =
        kind == Request.Kind.STYLE
            ? List.of(
                "--conditions=style",
                "--main-fields=style,main",
                "--resolve-extensions=.css,.styl,.js")
            : List.of();
    List<String> all = new ArrayList<>(flags);
    all.add("--tsconfig-raw={}");
    String start = bundler.stubs().of("entry", null, entry.toString());
    Esbuild.Bundled bundled = bundler.run(() -> List.of(start), all, NO_INPUTS, ALL_EMPTY);
    PackagerException.throwIfErrors(
        bundled.errors().stream().map(bundler.errors()::unplaced).toList());
    Metafile metafile = bundled.metafile();
    stubs.forEach(
        (stub, from) -> {
          for (Metafile.Import each : metafile.file(stub).imports()) {
            String target = Objects.toString(each.target(), "");
            LibraryFile file = bundler.paths().locate(target);
            Request request = new Request(from.orElse(null), each.specifier(), kind);
            if (target.startsWith("(disabled):")
                || (file != null && file.library().isFile(file.path()))) {
              answers.put(request, new Answer(file, request));
            }
          }
        });
  }
}
