package dev.packager.modules;

import dev.packager.js.Scan;
import dev.packager.model.CompiledModule;
import dev.packager.store.PackedFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Compiled files, kept in memory between builds and in one file between runs of Maven. */
@SuppressWarnings("EnumOrdinal") // Only the build of the plugin that wrote the file reads it.
public final class CompileCache {
  private record Entry(String key, Transpiled value) {}

  private final Path file;
  private final String version;
  private final Map<String, Entry> entries = new ConcurrentHashMap<>();
  private final Set<String> used = new HashSet<>();
  private boolean loaded;
  private volatile boolean changed;

  /** Takes the plugin's identity: what another build of it stored is dropped. */
  public CompileCache(Path file, String version) {
    this.file = file;
    this.version = version;
  }

  String version() {
    return version;
  }

  /** What was stored for the file under the same key, or null. */
  @Nullable Transpiled get(String origin, String key) {
    if (!loaded) {
      loaded = true;
      load();
    }
    used.add(origin);
    Entry entry = entries.get(origin);
    return entry != null && entry.key().equals(key) ? entry.value() : null;
  }

  void put(String origin, String key, Transpiled value) {
    entries.put(origin, new Entry(key, value));
    changed = true;
  }

  private void load() {
    PackedFile.Reader in = PackedFile.read(file, version);
    if (in != null) {
      for (int left = in.number(); left > 0; left--) {
        entries.put(in.text(), new Entry(in.text(), read(in)));
      }
    }
  }

  /** Stores what this run used, if any of it is new. */
  public void save() {
    if (!changed) {
      return;
    }
    changed = false;
    entries.keySet().retainAll(used);
    PackedFile.write(
        file,
        version,
        out -> {
          out.number(entries.size());
          for (Map.Entry<String, Entry> entry : entries.entrySet()) {
            out.text(entry.getKey());
            out.text(entry.getValue().key());
            write(entry.getValue().value(), out);
          }
        });
  }

  private static void write(Transpiled value, PackedFile.Writer out) throws IOException {
    out.text(value.code());
    out.text(value.mappings());
    out.number(value.scan().calls().size());
    for (Scan.Call call : value.scan().calls()) {
      out.number(call.use().ordinal());
      writeOptional(call.specifier(), out);
      out.number(call.keyword());
      out.number(call.start());
      out.number(call.end());
      out.number(call.isStatement() ? 1 : 0);
      out.number(call.isTopLevel() ? 1 : 0);
    }
    out.number(value.scan().traits().size());
    for (Scan.Trait trait : value.scan().traits()) {
      out.number(trait.ordinal());
    }
    out.number(value.verbatim() ? 1 : 0);
    out.number(value.input().form().ordinal());
    writeOptional(value.input().code(), out);
    out.text(value.input().mappings());
    out.flag(value.input().pure());
    out.flag(value.input().isEsModule());
    out.map(value.reads());
    out.diagnostics(value.warnings());
  }

  private static Transpiled read(PackedFile.Reader in) {
    String code = in.text();
    String mappings = in.text();
    Scan scan = Scan.empty();
    for (int left = in.number(); left > 0; left--) {
      scan.calls()
          .add(
              new Scan.Call(
                  CompiledModule.Use.values()[in.number()],
                  readOptional(in),
                  in.number(),
                  in.number(),
                  in.number(),
                  in.number() == 1,
                  in.number() == 1));
    }
    for (int left = in.number(); left > 0; left--) {
      scan.traits().add(Scan.Trait.values()[in.number()]);
    }
    boolean verbatim = in.number() == 1;
    CompiledModule.Input input =
        new CompiledModule.Input(
            CompiledModule.Form.values()[in.number()],
            readOptional(in),
            in.text(),
            in.flag(),
            in.flag());
    return new Transpiled(code, mappings, scan, verbatim, input, in.map(), in.diagnostics());
  }

  private static void writeOptional(@Nullable String text, PackedFile.Writer out)
      throws IOException {
    out.number(text == null ? 0 : 1);
    if (text != null) {
      out.text(text);
    }
  }

  private static @Nullable String readOptional(PackedFile.Reader in) {
    return in.number() == 0 ? null : in.text();
  }
}
