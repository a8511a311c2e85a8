package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import dev.packager.model.Units;
import dev.packager.node.Call;
import dev.packager.node.LastRun;
import dev.packager.node.NodeOptions;
import dev.packager.node.NodeProject;
import dev.packager.node.NodeUnavailableException;
import dev.packager.project.Frameworks;
import dev.packager.project.PackageScripts;
import dev.packager.project.PomVariables;
import dev.packager.project.ScriptReader;
import dev.packager.project.Step;
import dev.packager.site.SiteOptions;
import dev.packager.store.AtomicFiles;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.testrun.TestOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides who does the build, the type check and the tests: our own builder, or the project's tools
 * on Node.js. A job is ours unless something that it needs is unsupported. Most of that shows in
 * the config and the scripts. The rest shows when our builder meets it, and is then remembered.
 */
public final class BuilderSelector {
  private static final Diagnostic CHOSEN =
      Diagnostic.error("<builder> is node", "").unsupported().in("pom.xml");

  private final Build build;
  private final Workspace workspace;
  private final NodeOptions options;
  private final Supplier<PackageScripts> scripts;
  private final Supplier<NodeProject> node;
  private final Supplier<List<String>> ownFeatures;
  private final ScriptBuild script;
  private volatile @Nullable List<Diagnostic> reasons;

  BuilderSelector(Build build) {
    this.build = build;
    workspace = build.workspace();
    options = build.settings().node();
    scripts = Task.once(() -> PackageScripts.of(build.settings().layout()));
    node = Task.once(() -> workspace.node(build.settings()));
    ownFeatures =
        Task.once(
            () ->
                Stream.concat(
                        options.ownFeatures().stream(),
                        PomVariables.onlyOurs(
                                build.settings().layout(),
                                scripts(),
                                build.settings().app().env().keySet())
                            .stream()
                            .map(name -> name + " in <env>"))
                    .toList());
    script = new ScriptBuild(build);
  }

  PackageScripts scripts() {
    return scripts.get();
  }

  ScriptReader reader() {
    return new ScriptReader(
        build.settings().layout().app(), scripts(), build.settings().app().chosen());
  }

  NodeProject node() {
    return node.get();
  }

  /** Compiles, or runs the build script. Takes the POM's {@code typeCheck}. */
  public void compile(@Nullable Boolean typeCheck) {
    build.detectRef();
    build(
        script::call,
        () -> {
          startCheck(typeCheck);
          build.compile();
          return true;
        },
        () -> script.run(typeCheck));
  }

  /**
   * Brings the outputs on disk up to date.
   *
   * @param destinations is given the folder that the build script has written, or null
   */
  public Outputs write(
      SiteOptions site,
      @Nullable Boolean typeCheck,
      Function<@Nullable Path, Destinations> destinations) {
    build.detectRef();
    return build(
        script::call,
        () -> {
          startCheck(typeCheck);
          return build.write(site, destinations.apply(null));
        },
        () -> script.write(destinations.apply(script.run(typeCheck)), site));
  }

  /** Writes the package where other modules of the reactor can read it before it is packaged. */
  public Path writeForSiblings() {
    return isOnNode() && !script.hasPackage()
        ? AtomicFiles.write(build.siblingsFile(), new String(build.standIn().bytes(), UTF_8))
        : build.writeForSiblings();
  }

  /** The folder that the build script has written, or null. */
  public @Nullable Path scriptOutput() {
    return script.output();
  }

  /** Whether the site will have a {@code CNAME} of its own. */
  public boolean hasDomain() {
    return isOnNode()
        ? Stream.of("public", "static", "src")
            .anyMatch(
                folder -> Files.exists(build.settings().layout().app().resolve(folder + "/CNAME")))
        : build.sources().publicFiles().containsKey("CNAME");
  }

  /** Whether the page's links start from a path on its host. */
  public boolean hasBase() {
    return isOnNode() ? !"./".equals(script.base()) : build.sources().conventions().base() != null;
  }

  boolean isOnNode() {
    return !reasons().isEmpty();
  }

  /** Why the build is the script's; empty if it is ours. */
  List<Diagnostic> reasons() {
    if (reasons == null) {
      reasons =
          options.isAlways() && !hasEntries()
              ? List.of(CHOSEN)
              : !mayUseNode() || script.call() == null ? List.of() : findReasons();
    }
    return reasons;
  }

  /** Whether the build has gone to Node.js for this, which is then no longer left out. */
  boolean hasHandedOver(Diagnostic finding) {
    List<Diagnostic> known = reasons;
    return known != null && known.contains(finding) && workspace.noNode == null;
  }

  /** Whether our builder can make something of the app, even if the build is the script's. */
  boolean canReadApp() {
    return reasons().stream().noneMatch(Diagnostic::isError)
        && !Frameworks.isForAnotherBundler(build.settings().layout(), scripts());
  }

  /** With entries in the POM the build is ours, whatever the script says. */
  private boolean hasEntries() {
    return !build.settings().layout().entries().isEmpty();
  }

  boolean mayUseNode() {
    return build.settings().isApp() && !options.isNever();
  }

  private List<Diagnostic> findReasons() {
    List<Diagnostic> found =
        new ArrayList<>(Frameworks.check(build.settings().layout(), scripts()));
    found.addAll(reader().unsupportedInBuild());
    found.addAll(remembered("build"));
    if (found.stream().noneMatch(Diagnostic::isError)) {
      found.addAll(unsupported(build::findings, !found.isEmpty()));
    }
    // Without what the POM asks for, the script's page would be no more right than ours.
    return found.stream().anyMatch(Diagnostic::isError) || ownFeatures().isEmpty()
        ? found.stream().distinct().toList()
        : List.of();
  }

  /** What the POM asks of the page, and only our builder knows. */
  List<String> ownFeatures() {
    return ownFeatures.get();
  }

  /**
   * Whether the sources use names from the POM, which no checker or runner on Node.js would find.
   */
  boolean hasOwnNames() {
    return options.ownFeatures().stream()
        .anyMatch(each -> each.matches("<(define|aliases|remoteDependencies)>|packages|WebJars"));
  }

  /** Takes whether any other failure may pass, since the job goes to Node.js anyway. */
  static List<Diagnostic> unsupported(Supplier<List<Diagnostic>> findings, boolean isDecided) {
    try {
      return findings.get().stream().filter(Diagnostic::isUnsupported).toList();
    } catch (PackagerException e) {
      List<Diagnostic> found = e.diagnostics().stream().filter(Diagnostic::isUnsupported).toList();
      if (found.isEmpty() && !isDecided) {
        throw e;
      }
      return found;
    }
  }

  /** Does the build's job one way or the other. Takes what would run on Node.js. */
  <T> T build(Supplier<@Nullable Call> call, Supplier<T> ours, Supplier<T> theirs) {
    if (isOnNode() && (options.isAlways() || call.get() != null)) {
      Optional<T> result = onNode("Build", reasons(), theirs);
      if (result.isPresent()) {
        return result.get();
      }
      reasons = List.of();
    }
    if (hasEntries() && scripts().lists("tailwindcss")) {
      workspace.prepareTailwind(build.settings().compile());
    }
    announce("Build", "Packager");
    try {
      return ours.get();
    } catch (PackagerException e) {
      if (hasEntries() || call.get() == null) {
        throw e;
      }
      reasons = handOver("build", e);
      build.types().cancel();
      return onNode("Build", reasons, theirs).orElseThrow(() -> e);
    }
  }

  /**
   * The reasons to give a job to Node.js after we have failed at it. With none, it throws the
   * failure.
   */
  List<Diagnostic> handOver(String job, PackagerException failure) {
    List<Diagnostic> found =
        failure.diagnostics().stream()
            .filter(each -> each.isUnsupported() && each.isError())
            .toList();
    if (found.isEmpty() || !mayUseNode() || workspace.noNode != null) {
      throw failure;
    }
    workspace
        .store()
        .put(
            memory(job),
            "",
            Map.of(found.get(0).file(), state(found.get(0).file())),
            found.subList(0, 1));
    return found;
  }

  /** Why we last failed at a job, for as long as the file at fault is the same. */
  List<Diagnostic> remembered(String job) {
    List<Diagnostic> found =
        workspace
            .store()
            .get(
                memory(job),
                "",
                files ->
                    files.entrySet().stream()
                        .allMatch(file -> state(file.getKey()).equals(file.getValue())));
    return found == null ? List.of() : found;
  }

  private static String memory(String job) {
    return "unsupported-" + job + ".state";
  }

  private String state(String file) {
    try {
      return Fingerprint.of(
          scripts().manifest(),
          Fingerprint.ofContent(FileNames.resolve(build.settings().layout().base(), file)));
    } catch (IOException | InvalidPathException noFile) {
      return Fingerprint.of(scripts().manifest());
    }
  }

  /**
   * Does a job on Node.js. Empty if there is none to be had, and our builder can do most of the
   * job.
   */
  <T> Optional<T> onNode(String job, List<Diagnostic> why, Supplier<T> work) {
    try {
      if (workspace.noNode != null) {
        throw workspace.noNode;
      }
      boolean wasOurs = workspace.hasSaid(job + "Packager");
      announce(job, "on Node.js" + (wasOurs ? " after all" : "") + ", because " + sentence(why));
      return Optional.of(work.get());
    } catch (NodeUnavailableException e) {
      // Our runner can fail such tests one by one, with a report, and go-offline runs none.
      if ((job.matches("Tests|Tools") ? reasons() : why).stream().anyMatch(Diagnostic::isError)) {
        Diagnostic problem = e.problem();
        throw new PackagerException(
            problem.withRemedy("It is needed because " + sentence(why) + ".\n" + problem.remedy()));
      }
      if (workspace.noNode == null) {
        workspace.noNode = e;
        workspace
            .log()
            .report(
                e.problem()
                    .asWarning()
                    .withRemedy(
                        "Packager continues with its built-in builder, and warns about what that leaves out.\n"
                            + e.problem().remedy()));
      }
      return Optional.empty();
    }
  }

  static String sentence(List<Diagnostic> why) {
    Diagnostic first = why.stream().filter(Diagnostic::isError).findFirst().orElse(why.get(0));
    String message = first.message().lines().findFirst().orElse("");
    return (!first.isError() ? "otherwise " : message.startsWith("cannot") ? "Packager " : "")
        + message
        + " ("
        + first.file()
        + (why.size() > 1 ? ", and " + Units.count(why.size() - 1L, "more reason") : "")
        + ")";
  }

  /** Says who does a job of an app, once. */
  void announce(String job, String who) {
    if (build.settings().isApp() && workspace.isNews(job + who)) {
      workspace
          .log()
          .info(
              job
                  + ": "
                  + who
                  + (!who.equals("Packager")
                      ? ""
                      : options.isNever() ? ", because <builder> is native" : whyOurs(job)));
    }
  }

  private String whyOurs(String job) {
    if (hasEntries() && job.equals("Build")) {
      return ", because the POM has <entries>"
          + (scripts().build(null) == null ? "" : ". The build script is not run");
    }
    return workspace.noNode != null
        ? ", because no Node.js is available"
        : ownFeatures().isEmpty()
            ? ", with no Node.js"
            : ", because only the built-in builder supports the POM's "
                + String.join(", ", ownFeatures());
  }

  /**
   * Starts the checks of the build script, or our type check, in the background. Takes the POM's
   * choice.
   */
  public void startCheck(@Nullable Boolean chosen) {
    TypeBuild types = build.types();
    if (types.isStarted() || Boolean.FALSE.equals(chosen)) {
      return;
    }
    List<Diagnostic> why = build.settings().isApp() ? reader().unsupportedInChecks() : List.of();
    if (!why.isEmpty()
        && mayUseNode()
        && !hasOwnNames()
        && onNode("Types", why, () -> startScriptChecks(types.isOn(chosen))).isPresent()) {
      return;
    }
    build.warn(why);
    if (types.isOn(chosen)) {
      announce("Types", "Packager");
      types.start();
    }
  }

  private boolean startScriptChecks(boolean isOursOn) {
    List<Step> steps = reader().checks();
    List<Call> calls = new ArrayList<>();
    for (Step step : steps) {
      Call call = Call.tool(step.words());
      step.variables().forEach(call::set);
      calls.add(call);
    }
    LastRun last = node().lastRun("checks", calls);
    boolean isCurrent = last.isCurrent();
    if (isCurrent) {
      workspace.log().info("Nothing to check");
    } else {
      // Before our builder looks for libraries, which it takes from node_modules.
      node().prepare();
    }
    boolean checksTypes =
        steps.stream().anyMatch(step -> step.words().get(0).matches(".*tsc|tsgo|svelte-check"));
    build
        .types()
        .start(
            () -> {
              if (!isCurrent) {
                last.run(() -> calls.forEach(node()::run));
              }
            },
            isOursOn && !checksTypes);
    return true;
  }

  /** Runs the tests. Takes the build in which ours of the test folder run. */
  public void test(TestBuild ours, Supplier<Build> forMocha, TestOptions settings) {
    new TestJob(build, ours, forMocha, settings).run();
  }
}
