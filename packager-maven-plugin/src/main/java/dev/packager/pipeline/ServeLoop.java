package dev.packager.pipeline;

import static java.util.Objects.requireNonNull;

import dev.packager.model.BrowserPackage;
import dev.packager.model.CompiledModule;
import dev.packager.model.Content;
import dev.packager.model.Dependency;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Ref;
import dev.packager.project.Layout;
import dev.packager.project.ProxyReader;
import dev.packager.serve.DevServer;
import dev.packager.serve.Watched;
import dev.packager.serve.Watcher;
import dev.packager.site.SiteOptions;
import dev.packager.site.docs.LinkedFiles;
import dev.packager.store.FileNames;
import dev.packager.testrun.TestPage;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds, serves and builds again on each change. */
public final class ServeLoop {
  /** Leaves the processor to the browser while it shows an edit, before the whole build begins. */
  private static final long HEAD_START_MILLIS = 100;

  private final DevServer server;
  private final Watcher watcher;
  private final Log log;
  private final TypeWatch types;

  /** A workspace serves one thread at a time, and pages are rendered on the server's threads. */
  private final Object workspaceLock = new Object();

  private ServedProject project;
  private final HotUpdates hot = new HotUpdates();
  private boolean pomChanged;
  private @Nullable TypeBuild unchecked;
  private @Nullable Workspace workspace;
  private final Set<Path> otherFiles = new HashSet<>();
  private final Set<Diagnostic> warned = new HashSet<>();
  private String shownInputs = "";
  private Map<String, String> shownReadings = Map.of();
  private List<Diagnostic> shownErrors = List.of();

  private ServeLoop(ServedProject project, DevServer server, Watcher watcher, Log log) {
    this.project = project;
    this.server = server;
    this.watcher = watcher;
    this.log = log;
    types = new TypeWatch(log);
  }

  /** Runs until the thread is interrupted or the JVM ends. */
  public static void run(ServedProject project, int port, Log log) {
    try (DevServer server = new DevServer(port, log);
        Watcher watcher = new Watcher(project.folders().base(), log)) {
      new ServeLoop(project, server, watcher, log).loop();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void loop() throws InterruptedException {
    try {
      watcher.watch(watched(List.of()));
      update(Set.of());
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      log.info("");
      log.info("App:   " + server.url());
      log.info("Tests: " + server.url() + "test.html");
      if (project.options().docs()) {
        log.info("Docs:  " + server.url() + "docs/");
      }
      log.info("Watching for changes. Press Ctrl+C to stop.");
      while (true) {
        update(watcher.await());
      }
    } finally {
      types.close();
      if (workspace != null) {
        workspace.close();
      }
    }
  }

  private void update(Set<Path> changed) throws InterruptedException {
    log.debug("Changed: " + changed);
    try {
      offerEarly(changed);
      synchronized (workspaceLock) {
        rebuild(changed);
      }
      shownErrors = List.of();
      // After the build, so that it takes no processor from the reload.
      if (unchecked != null) {
        types.check(unchecked);
        unchecked = null;
      }
    } catch (PackagerException e) {
      fail(e.diagnostics());
    } catch (UncheckedIOException e) {
      // A file can vanish while it is read; the change that follows builds again.
      fail(
          PackagerException.cannot("read the project", requireNonNull(e.getCause())).diagnostics());
    }
  }

  private void offerEarly(Set<Path> changed) throws InterruptedException {
    List<CompiledModule> modules;
    synchronized (workspaceLock) {
      modules = shownErrors.isEmpty() ? hot.early(changed) : List.of();
    }
    // What was read may be part of a later save.
    if (!modules.isEmpty() && watcher.isQuiet()) {
      server.offer(modules);
      Thread.sleep(HEAD_START_MILLIS);
    }
  }

  private void fail(List<Diagnostic> errors) {
    shownInputs = "";
    if (!errors.equals(shownErrors)) {
      shownErrors = errors;
      server.fail(errors);
      errors.forEach(log::report);
    }
  }

  private void rebuild(Set<Path> changed) {
    long start = System.nanoTime();
    pomChanged |= changed.contains(project.pom());
    if (pomChanged) {
      project = project.reread();
      pomChanged = false;
      shownInputs = "";
    }
    BuildSettings settings = project.currentSettings();
    List<Path> localPackages = project.localPackages(settings);
    watcher.watch(watched(localPackages));
    List<Dependency> dependencies = project.resolve(settings);
    Build build = new Build(project.compilers(), settings, dependencies);
    ScriptServer theirs = new ScriptServer(build, server, project.proxy());
    build
        .jobs()
        .build(
            theirs::call,
            () -> {
              show(build, changed, localPackages, dependencies, start);
              return true;
            },
            theirs::run);
  }

  private void show(
      Build build,
      Set<Path> changed,
      List<Path> localPackages,
      List<Dependency> dependencies,
      long start) {
    watchWhatIsRead(build, localPackages);
    server.forward(ProxyReader.read(project.proxy(), build.app(), this::warnOnce));
    if (build.types().isOn(project.typeCheck())) {
      unchecked = build.types();
    }
    String inputs = build.fingerprint();
    if (inputs.equals(shownInputs)
        && !hot.hasOffered()
        && build.readings().stillHold(shownReadings)
        && changed.stream().noneMatch(this::isBesideSources)) {
      return;
    }
    boolean isFirst = adopt(build.workspace());
    try {
      build.compilation();
    } finally {
      // Only now is it known which libraries are linked folders.
      watchWhatIsRead(build, localPackages);
    }
    SiteOptions options =
        new SiteOptions(false, false, project.options().docs(), project.options().loaderScript());
    List<CompiledModule> modules = hot.changedIn(build, dependencies);
    Path publicFiles = build.app().publicFiles();
    if (modules == null
        || (publicFiles != null
            && changed.stream().anyMatch(path -> path.startsWith(publicFiles)))) {
      server.show(() -> site(build, options));
    } else {
      server.show(() -> site(build, options), modules);
    }
    shownInputs = build.fingerprint();
    shownReadings = build.readings().own();
    if (!changed.isEmpty()) {
      log.info("Rebuilt in " + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start) + " ms");
    }
    if (isFirst) {
      build.workspace().cache().save();
      EditorTypes.write(build);
    }
  }

  private void warnOnce(Diagnostic warning) {
    if (warned.add(warning)) {
      log.report(warning);
    }
  }

  private void watchWhatIsRead(Build build, List<Path> localPackages) {
    Layout layout = project.folders();
    otherFiles.addAll(build.libraries().watched());
    Optional.ofNullable(build.app().publicFiles()).ifPresent(otherFiles::add);
    Stream.concat(
            build.sources().all().stream(),
            requireNonNull(build.sources().project()).reached().stream())
        .filter(file -> file.origin().startsWith("../"))
        .forEach(
            file -> otherFiles.add(FileNames.resolve(layout.base(), file.origin()).normalize()));
    watcher.watch(watched(localPackages));
  }

  /** Returns whether the workspace is new, as it is after the POM has changed. */
  private boolean adopt(Workspace next) {
    if (next.equals(workspace)) {
      return false;
    }
    if (workspace != null) {
      workspace.cache().save();
      workspace.close();
    }
    workspace = next;
    return true;
  }

  /** Whether the path is input that the fingerprint of the sources does not cover. */
  private boolean isBesideSources(Path path) {
    Layout layout = project.folders();
    return path.startsWith(layout.publicFiles())
        || layout.publicFiles().startsWith(path)
        || otherFiles.stream().anyMatch(file -> file.startsWith(path) || path.startsWith(file))
        || (!path.startsWith(layout.sources()) && mayBeInDocs(path));
  }

  /** The README, and the files that it may link to. */
  private static boolean mayBeInDocs(Path path) {
    String name = String.valueOf(path.getFileName());
    return LinkedFiles.mayTake(name) || name.equalsIgnoreCase("README.md");
  }

  private Watched watched(List<Path> localPackages) {
    Layout layout = project.folders();
    Set<Path> roots = new HashSet<>(localPackages);
    roots.addAll(
        List.of(
            layout.base(),
            layout.app(),
            layout.sources(),
            layout.tests(),
            layout.publicFiles(),
            project.pom()));
    roots.addAll(otherFiles);
    return new Watched(roots, Set.copyOf(layout.outputs()));
  }

  private Map<String, Content> site(Build build, SiteOptions options) {
    Ref ref = build.ref();
    Map<String, Content> site;
    synchronized (workspaceLock) {
      build.browserPackage();
      site =
          new HashMap<>(
              build.site(new Ref(ref.name(), ref.kind(), ref.name(), ref.repository()), options));
    }
    if (build.sources().conventions().base() != null && site.containsKey("index.html")) {
      site.putIfAbsent(DevServer.FALLBACK, site.get("index.html"));
    }
    site.putIfAbsent(
        "test.html",
        out -> {
          BrowserPackage pkg;
          synchronized (workspaceLock) {
            pkg = build.testPackage();
          }
          TestPage.of(pkg).writeTo(out);
        });
    return site;
  }
}
