package dev.packager.pipeline;

import dev.packager.assemble.Assembler;
import dev.packager.assemble.PackageInfo;
import dev.packager.compile.npm.Libraries;
import dev.packager.model.BrowserPackage;
import dev.packager.model.Compilation;
import dev.packager.model.Content;
import dev.packager.model.Dependency;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.LibraryArtifact;
import dev.packager.model.Ref;
import dev.packager.model.Sources;
import dev.packager.model.Task;
import dev.packager.render.SiteOptions;
import dev.packager.source.RefDetector;
import dev.packager.source.SourceReader;
import dev.packager.store.Fingerprint;
import dev.packager.store.OutputSet;
import dev.packager.store.PackedFile;
import dev.packager.store.Sha256;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One run of the pipeline, on the sources as they are when it first reads them. Each stage runs
 * when its result is first asked for, and once, so a project's goals share the work.
 */
public final class Build {
  /** About where hashing the package starts to take noticeable time. */
  private static final int MANY_FILES = 200;

  private final Workspace workspace;
  private final BuildSettings settings;
  private final List<Dependency> dependencies;
  private final Map<Assembler.Scope, BrowserPackage> packages = new HashMap<>();
  private final Map<String, BrowserPackage> nested = new HashMap<>();
  private @Nullable Task<Ref> ref;
  private @Nullable Sources sources;
  private @Nullable Compilation compilation;
  private @Nullable String fingerprint;
  private boolean warned;

  public Build(Workspace workspace, BuildSettings settings, List<Dependency> dependencies) {
    this.workspace = workspace;
    this.settings = settings;
    this.dependencies = dependencies;
  }

  public Workspace workspace() {
    return workspace;
  }

  public BuildSettings settings() {
    return settings;
  }

  /** Differs if the settings or the dependencies do. */
  public static String identity(BuildSettings settings, List<Dependency> dependencies) {
    List<Object> parts = new ArrayList<>();
    for (Dependency dependency : dependencies) {
      parts.add(List.of(dependency.name(), dependency.sha256(), dependency.testOnly()));
    }
    for (LibraryArtifact library : settings.libraries().artifacts()) {
      parts.add(Fingerprint.ofFile(library.jar()));
    }
    return Fingerprint.of(settings, parts);
  }

  /** Differs if anything that is compiled does; null if we cannot tell. */
  synchronized @Nullable String fingerprint() {
    // Which files of node_modules count is only known after compiling.
    if (fingerprint == null && settings.libraries().nodeModules() == null) {
      fingerprint =
          Fingerprint.of(
              workspace.identity(),
              identity(settings, dependencies),
              sources().fingerprints(),
              sources().tsconfig());
    }
    return fingerprint;
  }

  public Ref ref() {
    return detectRef().join();
  }

  private synchronized Task<Ref> detectRef() {
    if (ref == null) {
      ref =
          Task.start(
              "ref",
              () ->
                  RefDetector.detect(
                      settings.layout().base(),
                      settings.publishing().ref(),
                      settings.publishing().defaultRef(),
                      settings.publishing().remote(),
                      System.getenv()));
    }
    return ref;
  }

  public synchronized Sources sources() {
    if (sources == null) {
      sources = new SourceReader(settings.layout()).sources(settings.manifest());
    }
    return sources;
  }

  /** Compiles, unless the last run of Maven compiled just the same. */
  public void compile() {
    detectRef();
    Path stamp = workspace.directory().resolve("compile.state");
    String inputs = fingerprint();
    PackedFile.Reader last = inputs == null ? null : PackedFile.read(stamp, inputs);
    if (last != null) {
      warn(last.diagnostics());
      workspace.log().info("Nothing to compile");
      return;
    }
    // Later, the compiler's own code would be ahead of it in the JIT's queue.
    if (sources().files().size() >= MANY_FILES) {
      Sha256.warmUp();
    }
    EditorTypes.write(workspace.directory().resolve("types"), sources());
    List<Diagnostic> warnings;
    try {
      warnings = compilation().warnings();
    } finally {
      // What did compile need not be compiled again once the error is mended.
      workspace.cache().save();
    }
    if (inputs != null) {
      PackedFile.write(stamp, inputs, out -> out.diagnostics(warnings));
    }
  }

  /** The compiled modules. It throws the errors of all files together. */
  public synchronized Compilation compilation() {
    if (compilation == null) {
      workspace.prepareCompilers(sources().files(), settings.compile().coffeeScript());
      Map<String, Boolean> names = new TreeMap<>();
      for (Dependency dependency : dependencies) {
        names.put(dependency.name(), dependency.testOnly());
      }
      try (Libraries libraries =
          new Libraries(settings.libraries().artifacts(), settings.libraries().nodeModules())) {
        compilation =
            workspace
                .compiler(settings.compile().coffeeScript())
                .compile(sources(), names, libraries, settings.compile());
      }
      warn(compilation.warnings());
    }
    return compilation;
  }

  private synchronized void warn(List<Diagnostic> warnings) {
    if (!warned) {
      warned = true;
      for (Diagnostic warning : new TreeSet<>(warnings)) {
        workspace.log().report(warning);
      }
    }
  }

  /** The package that is published. */
  public BrowserPackage browserPackage() {
    return assemble(
        settings.contents().includeSource()
            ? Assembler.Scope.WITH_SOURCE
            : Assembler.Scope.PRODUCTION);
  }

  /** The package with its tests, its sources, and the dependencies that only tests may see. */
  public BrowserPackage testPackage() {
    return assemble(Assembler.Scope.TESTING);
  }

  private synchronized BrowserPackage assemble(Assembler.Scope scope) {
    BrowserPackage pkg = packages.get(scope);
    if (pkg == null) {
      Compilation modules = compilation();
      Map<String, BrowserPackage> included = new TreeMap<>();
      for (Dependency dependency : dependencies) {
        if (scope == Assembler.Scope.TESTING || !dependency.testOnly()) {
          included.put(
              dependency.name(),
              nested.computeIfAbsent(
                  dependency.name(),
                  name -> SourcePackages.complete(dependency.content().get(), name, workspace)));
        }
      }
      PackageInfo info =
          new PackageInfo(
              settings.contents().version(),
              settings.manifest(),
              settings.contents().remoteScripts(),
              ref(),
              settings.publishing().branch(),
              settings.recorded(),
              settings.libraries().artifacts());
      pkg = Assembler.assemble(info, sources(), modules, included, scope);
      packages.put(scope, pkg);
    }
    return pkg;
  }

  /** The published package's JSON. */
  public Content packageJson() {
    return out -> Json.write(browserPackage().json(), out);
  }

  /** Writes the package where other modules of the reactor can read it before it is packaged. */
  public Path writeForSiblings() {
    Path file = workspace.directory().resolve("for-siblings.json");
    String inputs = fingerprint() == null ? "" : Fingerprint.of(fingerprint(), ref());
    try (OutputSet outputs = new OutputSet(workspace.directory().resolve("siblings.state"))) {
      if (inputs.isEmpty() || !outputs.isCurrent(inputs)) {
        outputs.stage(file, packageJson());
        outputs.commit(inputs, Map.of());
      }
    }
    return file;
  }

  /** The site of the given ref, in memory. */
  public SortedMap<String, Content> site(Ref of, SiteOptions options) {
    SiteBuild site = new SiteBuild(this, options);
    return site.render(of, packageJson(), site.scripts());
  }

  /** Brings the package, the single-file page and the site on disk up to date. */
  public Outputs write(SiteOptions options, Destinations destinations) {
    detectRef();
    return new SiteBuild(this, options).write(destinations);
  }
}
