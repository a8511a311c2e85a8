package dev.packager.modules;

import static java.util.Objects.requireNonNull;

import dev.packager.load.library.LibraryFile;
import dev.packager.load.library.Request;
import dev.packager.load.library.Root;
import dev.packager.model.Compilation;
import dev.packager.model.Json;
import dev.packager.npm.Libraries;
import dev.packager.npm.Library;
import dev.packager.store.CacheFolder;
import dev.packager.store.PackedFile;
import dev.packager.store.Sha256;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Keeps bundles of libraries beside the libraries, so that they outlive {@code mvn clean}. */
public final class PrebundleCache {
  private final Libraries libraries;
  private final String key;
  private final Path file;

  /** Takes whatever else decides the bundle: the plugin, esbuild and its flags. */
  public PrebundleCache(Libraries libraries, Collection<Root> roots, List<String> options) {
    this.libraries = libraries;
    List<Object> parts = new ArrayList<>(options);
    parts.add(libraries.identity());
    for (Root root : roots) {
      parts.add(root.file().key());
      root.requests().stream()
          .map(request -> request.kind() + " " + request.specifier())
          .sorted()
          .forEach(parts::add);
    }
    key = Sha256.of(Json.text(parts));
    file = libraries.workFolder().resolve("bundles").resolve(key);
  }

  /** The bundle, if there is one and the files that it was made of are the same. */
  public @Nullable Prebundle read() {
    PackedFile.Reader in = PackedFile.read(file, key);
    if (in == null || !libraries.readings().stillHold(in.map())) {
      return null;
    }
    String code = in.text();
    Map<String, Prebundle.Entry> entries = new TreeMap<>();
    in.each(
        () ->
            entries.put(
                in.text(),
                new Prebundle.Entry(
                    script(in),
                    in.list(() -> new Prebundle.Resource(file(in), in.flag(), in.flag())),
                    in.flag())));
    Map<Request, Prebundle.Script> lazy = new LinkedHashMap<>();
    in.each(() -> lazy.put(request(in), script(in)));
    Map<Library, Set<String>> unified = new LinkedHashMap<>();
    in.each(() -> unified.put(library(in), new TreeSet<>(in.list(in::text))));
    Set<Request> missing = new HashSet<>(in.list(() -> request(in)));
    Set<LibraryFile> locating = new LinkedHashSet<>(in.list(() -> file(in)));
    Map<LibraryFile, Prebundle.Compiled> compiled = new HashMap<>();
    in.each(() -> compiled.put(file(in), new Prebundle.Compiled(in.text(), in.text())));
    Map<LibraryFile, String> indexes = new HashMap<>();
    in.each(() -> indexes.put(file(in), in.text()));
    Set<String> unset = new TreeSet<>(in.list(in::text));
    Map<String, Compilation.Library> described = new TreeMap<>();
    in.each(
        () ->
            described.put(
                in.text(),
                new Compilation.Library(in.text(), in.text(), in.text(), in.text(), in.flag())));
    return new Prebundle(
        code,
        entries,
        lazy,
        unified,
        missing,
        locating,
        compiled,
        indexes,
        unset,
        described,
        in.diagnostics());
  }

  private Library library(PackedFile.Reader in) {
    return libraries.follow(in.list(in::text));
  }

  private LibraryFile file(PackedFile.Reader in) {
    return new LibraryFile(library(in), in.text());
  }

  private Prebundle.Script script(PackedFile.Reader in) {
    return new Prebundle.Script(file(in), in.flag());
  }

  private Request request(PackedFile.Reader in) {
    return new Request(file(in), in.text(), Request.Kind.IMPORT);
  }

  public void write(Prebundle bundle) {
    PackedFile.write(
        file,
        key,
        out -> {
          out.map(libraries.readings().all());
          out.text(bundle.code());
          out.list(
              bundle.entries().entrySet(),
              entry -> {
                out.text(entry.getKey());
                write(entry.getValue().script(), out);
                out.list(
                    entry.getValue().resources(),
                    resource -> {
                      write(resource.file(), out);
                      out.flag(resource.applied());
                      out.flag(resource.isLazy());
                    });
                out.flag(entry.getValue().splits());
              });
          out.list(
              bundle.lazy().entrySet(),
              lazy -> {
                write(lazy.getKey(), out);
                write(lazy.getValue(), out);
              });
          out.list(
              bundle.unified().entrySet(),
              unified -> {
                out.list(unified.getKey().route(), out::text);
                out.list(unified.getValue(), out::text);
              });
          out.list(bundle.missing(), request -> write(request, out));
          out.list(bundle.locating(), file -> write(file, out));
          out.list(
              bundle.compiled().entrySet(),
              each -> {
                write(each.getKey(), out);
                out.text(each.getValue().code());
                out.text(each.getValue().loader());
              });
          out.list(
              bundle.indexes().entrySet(),
              each -> {
                write(each.getKey(), out);
                out.text(each.getValue());
              });
          out.list(bundle.unset(), out::text);
          out.list(
              bundle.libraries().entrySet(),
              each -> {
                Compilation.Library library = each.getValue();
                for (String text :
                    List.of(
                        each.getKey(),
                        library.name(),
                        library.version(),
                        library.license(),
                        library.notice())) {
                  out.text(text);
                }
                out.flag(library.testOnly());
              });
          out.diagnostics(bundle.warnings());
        });
    CacheFolder.trim(requireNonNull(file.getParent()));
  }

  private static void write(LibraryFile file, PackedFile.Writer out) throws IOException {
    out.list(file.library().route(), out::text);
    out.text(file.path());
  }

  private static void write(Prebundle.Script script, PackedFile.Writer out) throws IOException {
    write(script.file(), out);
    out.flag(script.isEsModule());
  }

  private static void write(Request request, PackedFile.Writer out) throws IOException {
    write(requireNonNull(request.from()), out);
    out.text(request.specifier());
  }
}
