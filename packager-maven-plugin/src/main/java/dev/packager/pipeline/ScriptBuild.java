package dev.packager.pipeline;

import static java.util.Objects.requireNonNull;

import dev.packager.model.Content;
import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.node.BasePath;
import dev.packager.node.Call;
import dev.packager.node.LastRun;
import dev.packager.node.OutputFinder;
import dev.packager.project.AppOptions;
import dev.packager.project.AppReader;
import dev.packager.project.PackageScripts;
import dev.packager.project.Step;
import dev.packager.site.RefCheck;
import dev.packager.site.SiteOptions;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.OutputSet;
import dev.packager.store.TrackedInputs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The build, as the project's own script does it, and the outputs that are made of its site. */
final class ScriptBuild {
  private final Build build;
  private final BuildSettings settings;
  private final Log log;
  private @Nullable LastRun done;

  ScriptBuild(Build build) {
    this.build = build;
    settings = build.settings();
    log = build.workspace().log();
  }

  /** The build script, else the bundler that the app lists; null if it has neither. */
  @Nullable Call call() {
    if (!settings.isApp() || !settings.layout().entries().isEmpty()) {
      return null;
    }
    PackageScripts scripts = build.jobs().scripts();
    String name = scripts.build(settings.app().chosen().buildScript());
    if (name != null || settings.node().isAlways()) {
      return Call.script(name == null ? scripts.named("build", "<buildScript>") : name);
    }
    return Stream.of("vite", "react-scripts")
        .filter(scripts::lists)
        .findFirst()
        .map(tool -> Call.tool(List.of(tool, "build")))
        .orElse(null);
  }

  /** Where the site will be on its host; null to leave that to the app. */
  @Nullable String base() {
    AppOptions app = settings.app();
    String given = app.basePath() != null ? app.basePath() : app.pagesPath();
    String prefix = PackagePaths.toUrl(build.ref().pagePrefix());
    if (given == null) {
      return prefix.isEmpty() ? null : "/" + prefix;
    }
    List<Diagnostic> problems = new ArrayList<>();
    String path = AppReader.base(given, "pom.xml", problems);
    PackagerException.throwIfErrors(problems);
    return path == null ? "./" : path + prefix;
  }

  @Nullable Path output() {
    return done == null ? null : done.output();
  }

  /** Runs the script unless its inputs are unchanged, and returns the folder of its site. */
  Path run(@Nullable Boolean typeCheck) {
    BuilderSelector jobs = build.jobs();
    if (done == null) {
      Call call = prepared(requireNonNull(call()), typeCheck);
      LastRun last = jobs.node().lastRun("build", List.of(call));
      if (last.isCurrent()) {
        log.info("Nothing has changed, so " + call + " is not run");
      } else {
        jobs.node().prepare();
        OutputFinder finder =
            new OutputFinder(settings.layout(), jobs.scripts(), call, System.currentTimeMillis());
        Path named = settings.node().output();
        last.run(
            () -> jobs.node().run(call),
            (before, after) ->
                named != null ? finder.named(named) : finder.find(before, after, last.output()));
      }
      done = last;
      if (Boolean.TRUE.equals(typeCheck) && jobs.reader().checks().isEmpty()) {
        jobs.startCheck(true);
      }
    }
    return requireNonNull(done.output());
  }

  private Call prepared(Call call, @Nullable Boolean typeCheck) {
    BuilderSelector jobs = build.jobs();
    List<Step> checks = jobs.reader().checks();
    if (Boolean.FALSE.equals(typeCheck)) {
      List<String> tools =
          new ArrayList<>(checks.stream().map(step -> step.words().get(0)).toList());
      // The hook knows a tool only by its name, and another of its steps may write files.
      call.steps(jobs.scripts()).stream()
          .filter(step -> !checks.contains(step))
          .forEach(step -> tools.removeIf(step::runs));
      call.skip(tools);
    } else if (typeCheck == null || !checks.isEmpty()) {
      jobs.announce("Types", "left to the build script");
    }
    String base = base();
    if (base != null) {
      new BasePath(base).tell(call, jobs.scripts(), jobs.node().folder());
    }
    List<String> unapplied = new ArrayList<>(jobs.ownFeatures());
    if (!applyMode(call, settings.app().chosen(), jobs.scripts())) {
      unapplied.add("<mode>");
    }
    if (!unapplied.isEmpty()) {
      build.warn(
          List.of(
              Diagnostic.warning(
                      call + " builds the page, and ignores " + String.join(", ", unapplied),
                      "Move that setting from the POM to the config of the app's own tool.")
                  .in("pom.xml")));
    }
    return call;
  }

  /** Passes the POM's mode on, and returns false if the app's tool has none. */
  static boolean applyMode(Call call, AppOptions.Chosen chosen, PackageScripts scripts) {
    if (chosen.nodeEnv() != null) {
      call.set("NODE_ENV", chosen.nodeEnv());
    }
    if (chosen.mode() != null) {
      call.give("vite", "--mode=" + chosen.mode())
          .give("vue-cli-service", "--mode=" + chosen.mode());
    }
    return chosen.mode() == null || scripts.lists("vite") || scripts.lists("@vue/cli-service");
  }

  /**
   * Whether our builder can make a package of the app, if one that lacks what sent it to Node.js.
   */
  boolean hasPackage() {
    if (!build.jobs().canReadApp()) {
      return false;
    }
    try {
      build.quietly(() -> build.browserPackage());
      build.quietly(() -> build.sources().pages().get());
      return true;
    } catch (PackagerException e) {
      log.debug("No package can be made: " + e.getMessage());
      return false;
    } finally {
      build.workspace().cache().save();
    }
  }

  Outputs write(Destinations destinations, SiteOptions options) {
    LastRun last = requireNonNull(done);
    Path base = settings.layout().base();
    Path output = requireNonNull(last.output());
    if (destinations.siteDirectory().resolve(build.ref().pagePrefix()).startsWith(output)
        && !destinations.siteDirectory().resolve(build.ref().pagePrefix()).equals(output)) {
      throw new PackagerException(
          Diagnostic.error(
                  "<siteDirectory> lies in the folder that the build script writes",
                  "Choose another, or leave it out.")
              .in("pom.xml"));
    }
    String inputs =
        Fingerprint.of(
            build.workspace().identity(),
            last.fingerprint(),
            settings,
            build.ref(),
            destinations.fingerprint());
    TrackedInputs none = new TrackedInputs();
    try (OutputWriter outputWriter = new OutputWriter(build, destinations, output)) {
      OutputSet outputs = outputWriter.outputs;
      SortedMap<String, Path> site = OutputFinder.files(output);
      checkBase(site);
      build.types().await();
      if (outputs.isCurrent(inputs, none)) {
        log.info("Up to date: " + FileNames.relative(base, destinations.siteDirectory()));
        return outputWriter.result();
      }
      RefCheck.check(build.ref(), site.keySet());
      boolean hasPackage = hasPackage();
      Map<String, Content> files = new TreeMap<>();
      files.put(
          build.ref().packagePath(),
          hasPackage
              ? build.quietly(
                  () -> new SiteBuild(build, options).stagePackage(outputs, destinations))
              : Content.of(outputs.stage(destinations.packageFile(), build.standIn())));
      site.forEach((path, file) -> files.put(build.ref().pagePrefix() + path, Content.of(file)));
      files.forEach((path, content) -> outputWriter.stage(path, content, false));
      site.forEach(
          (path, file) -> {
            if (settings.contents().includeSource()
                || !path.matches("(?s).*\\.([cm]?js|css)\\.map")) {
              outputWriter.stageServed(path, Content.of(file));
            }
          });
      outputs.disown(output);
      outputWriter.commit(inputs, none);
      report(destinations, hasPackage, output);
      return outputWriter.result();
    }
  }

  /** A branch's folder matters only once the site is published there. */
  private void checkBase(SortedMap<String, Path> site) {
    String path = base();
    Diagnostic problem =
        path == null ? null : new BasePath(path).check(site, build.jobs().scripts().file());
    if (problem != null
        && (settings.app().basePath() != null || settings.app().pagesPath() != null)) {
      throw new PackagerException(problem);
    } else if (problem != null) {
      build.warn(List.of(problem.asWarning()));
    }
  }

  private void report(Destinations destinations, boolean hasPackage, Path output) {
    Path base = settings.layout().base();
    if (hasPackage) {
      log.report(
          Diagnostic.warning(
              "the package and the single-file page are made by the built-in builder, so in them "
                  + BuilderSelector.sentence(build.jobs().reasons())
                      .replaceFirst("^otherwise ", ""),
              "The site comes from the build script, and is not affected. If only the site is needed, set <builder> to node."));
      log.info("Package:  " + FileNames.relative(base, destinations.packageFile()));
      log.info("One file: " + FileNames.relative(base, destinations.singleFile()));
    }
    log.info(
        "Site:     "
            + FileNames.relative(base, destinations.siteDirectory())
            + "/"
            + build.ref().pagePrefix()
            + "index.html, from "
            + FileNames.relative(base, output));
    if (destinations.served() != null) {
      log.info(
          "Served:   " + FileNames.relative(base, destinations.served().resolve("index.html")));
    }
  }
}
