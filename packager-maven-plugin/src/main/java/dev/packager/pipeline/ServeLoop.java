package dev.packager.pipeline;

import dev.packager.model.BrowserPackage;
import dev.packager.model.CompiledModule;
import dev.packager.model.Content;
import dev.packager.model.Dependency;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.ProxyRoute;
import dev.packager.model.Ref;
import dev.packager.project.Layout;
import dev.packager.project.ProxyReader;
import dev.packager.serve.DevServer;
import dev.packager.serve.Watcher;
import dev.packager.site.SiteOptions;
import dev.packager.site.docs.LinkedFiles;
import dev.packager.testrun.TestPage;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Builds, serves and builds again on each change. */
public final class ServeLoop extends ChangeLoop {
  /** Leaves the processor to the browser while it shows an edit, before the whole build begins. */
  private static final long HEAD_START_MILLIS = 100;

  private final DevServer server;
  private final HotUpdates hot = new HotUpdates();
  private final EntryUpdates entries = new EntryUpdates();
  private final Set<Diagnostic> warned = new HashSet<>();
  private String shownInputs = "";
  private Map<String, String> shownReadings = Map.of();
  private boolean hasNoPage;

  private ServeLoop(ServedProject project, DevServer server, Watcher watcher, Log log) {
    super(project, watcher, log);
    this.server = server;
  }

  /** Runs until the thread is interrupted or the JVM ends. */
  public static void run(ServedProject project, int port, Log log) {
    try (DevServer server = new DevServer(port, log);
        Watcher watcher = new Watcher(project.folders().base(), log)) {
      new ServeLoop(project, server, watcher, log).loop();
    }
  }

  @Override
  void greet() {
    log.info("App:   " + server.url());
    if (!hasNoPage) {
      log.info("Tests: " + server.url() + "test.html");
    }
    if (project.options().docs()) {
      log.info("Docs:  " + server.url() + "docs/");
    }
  }

  @Override
  void prepare(Set<Path> changed) throws InterruptedException {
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

  @Override
  void fail(List<Diagnostic> errors) {
    server.fail(errors);
    super.fail(errors);
  }

  @Override
  void forget() {
    shownInputs = "";
  }

  @Override
  void build(Build build, Set<Path> changed, List<Dependency> dependencies) {
    long start = System.nanoTime();
    ScriptServer theirs = new ScriptServer(build, server, project.proxy());
    build
        .jobs()
        .build(
            theirs::call,
            () -> {
              watchWhatIsRead(build);
              List<ProxyRoute> routes =
                  ProxyReader.read(project.proxy(), build.app(), this::warnOnce);
              server.forward(routes, build.hasBareEntries());
              checkTypesLater(build);
              hasNoPage = build.plan().hasNoPage();
              if (hasNoPage && routes.isEmpty()) {
                warnOnce(
                    Diagnostic.warning(
                            "the project has only <entries>, and <proxy> has no route to the server that renders the pages",
                            "Add <proxy><route><path>/</path><url>http://localhost:8080</url></route></proxy>, or use packager:watch.")
                        .in("pom.xml"));
              }
              boolean isNews =
                  build.hasBareEntries()
                      ? showEntries(build, changed)
                      : show(build, changed, dependencies);
              if (isNews && !changed.isEmpty()) {
                log.info(
                    "Rebuilt in "
                        + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start)
                        + " ms");
              }
              return true;
            },
            theirs::run);
  }

  /** Entries are bundled as for production, since a server's pages have no loader of ours. */
  private boolean showEntries(Build build, Set<Path> changed) {
    // An IDE copies a template to where the server reads it some time after the save.
    watchAlso(project.folders().buildDirectory().resolve("classes/templates"));
    boolean isFirst = adopt(build.workspace());
    SiteBuild stages =
        new SiteBuild(build, new SiteOptions(true, false, false, project.options().loaderScript()));
    Map<String, Content> site;
    try {
      site = new HashMap<>(stages.render(atRoot(build.ref()), Content.of(""), stages.scripts()));
    } finally {
      watchWhatIsRead(build);
    }
    site.keySet().removeAll(List.of(atRoot(build.ref()).packagePath(), "manifest.appcache"));
    Destinations places = project.destinations(build, null);
    stages.pinManifest(site, places);
    server.leave(places::hasOwn);
    EntryUpdates.Effect effect = entries.of(site, changed);
    boolean isNews = effect != EntryUpdates.Effect.NONE || !shownErrors.isEmpty();
    if (effect == EntryUpdates.Effect.RELOAD) {
      server.show(() -> site);
    } else if (isNews) {
      server.show(() -> site, List.of());
    }
    if (isFirst) {
      build.workspace().cache().save();
    }
    shownInputs = "";
    return isNews;
  }

  /** Returns false if pages have this build already. */
  private boolean show(Build build, Set<Path> changed, List<Dependency> dependencies) {
    String inputs = build.fingerprint();
    if (inputs.equals(shownInputs)
        && !hot.hasOffered()
        && build.readings().stillHold(shownReadings)
        && changed.stream().noneMatch(this::isBesideSources)) {
      return false;
    }
    boolean isFirst = adopt(build.workspace());
    try {
      build.compilation();
    } finally {
      // Only now is it known which libraries are linked folders.
      watchWhatIsRead(build);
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
    if (isFirst) {
      build.workspace().cache().save();
      EditorTypes.write(build);
    }
    return true;
  }

  private void warnOnce(Diagnostic warning) {
    if (warned.add(warning)) {
      log.report(warning);
    }
  }

  /** Whether the path is input that the fingerprint of the sources does not cover. */
  private boolean isBesideSources(Path path) {
    Layout layout = project.folders();
    return path.startsWith(layout.publicFiles())
        || layout.publicFiles().startsWith(path)
        || isOtherFile(path)
        || (!path.startsWith(layout.sources()) && mayBeInDocs(path));
  }

  /** The README, and the files that it may link to. */
  private static boolean mayBeInDocs(Path path) {
    String name = String.valueOf(path.getFileName());
    return LinkedFiles.mayTake(name) || name.equalsIgnoreCase("README.md");
  }

  private static Ref atRoot(Ref ref) {
    return new Ref(ref.name(), ref.kind(), ref.name(), ref.repository());
  }

  private Map<String, Content> site(Build build, SiteOptions options) {
    Map<String, Content> site;
    synchronized (workspaceLock) {
      build.browserPackage();
      site = new HashMap<>(build.site(atRoot(build.ref()), options));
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
