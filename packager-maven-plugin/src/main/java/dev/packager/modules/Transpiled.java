package dev.packager.modules;

import dev.packager.js.Scan;
import dev.packager.load.LoadedFile;
import dev.packager.model.Diagnostic;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One script as CommonJS, compiled without regard to where its imports lead, so that it can be
 * cached.
 *
 * @param code null if it is the loaded code
 * @param verbatim whether the code is the source itself, and must stay so
 * @param isPackaged whether it needs the loader's own context, also in an optimized page
 * @param forBundler what a bundler is to read in the place of the loaded code, or null
 */
record Transpiled(
    @Nullable String code,
    String mappings,
    Scan scan,
    boolean verbatim,
    boolean isEsModule,
    boolean isPackaged,
    @Nullable LoadedFile forBundler,
    List<Diagnostic> warnings) {}
