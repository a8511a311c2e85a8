package dev.packager.node;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.Task;
import dev.packager.npm.Edit;
import dev.packager.npm.Installation;
import dev.packager.npm.VersionSpec;
import dev.packager.npm.registry.RegistryTools;
import dev.packager.project.Layout;
import dev.packager.project.PackageScripts;
import dev.packager.project.Step;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A project's own tools. Node.js is fetched and the libraries are installed when the first is run.
 */
public final class NodeProject {
  /** The variable that tells a Maven below a script which apps' scripts are running. */
  private static final String BELOW = "PACKAGER_SCRIPTS";

  private final Layout layout;
  private final NodeOptions options;
  private final Map<String, String> variables;
  private final RegistryTools registry;
  private final Path directory;
  private final Log log;
  private final Installation installation;
  private final Supplier<Installer> installed = Task.once(this::install);

  /**
   * Reads nothing yet.
   *
   * @param env the POM's variables
   * @param directory for the build's own files
   */
  public NodeProject(
      Layout layout,
      NodeOptions options,
      Map<String, String> env,
      RegistryTools registry,
      Path directory,
      Log log) {
    this.layout = layout;
    this.options = options;
    this.registry = registry;
    this.directory = directory;
    this.log = log;
    variables = new TreeMap<>(registry.access().environment());
    variables.putAll(env);
    installation = new Installation(layout.app(), registry.access());
  }

  /**
   * Gets Node.js and the package manager, and installs the libraries.
   *
   * @throws NodeUnavailableException if that cannot be done on this machine
   */
  public void prepare() {
    log.debug("Node.js is " + installed.get().shell().node().executable());
  }

  /** Has the package manager change {@code package.json} and the lock. It installs nothing. */
  public void edit(Edit edit) {
    if (installation.manager().equals("bun")) {
      throw new NodeUnavailableException(
          "this project has Bun's lock file, and Packager does not run Bun",
          "Use bun itself. Or delete that lock file, and run this goal again.");
    }
    NodeVersion wanted = NodeVersion.of(options.version(), layout, installation.root());
    new ManagerEdit(installation, tools(wanted).shell(), registry).run(edit);
  }

  private NodeStore store() {
    return new NodeStore(registry.cacheDirectory(), options.mirror(), registry.access());
  }

  /** Node.js and the package manager. */
  private Installer tools(NodeVersion wanted) {
    Installer installer = on(store().get(wanted));
    return newerFor(Stream.of(installer.shell().manager().engines()), installer, wanted);
  }

  private Installer install() {
    String below = variables.getOrDefault(BELOW, "");
    if (below.contains(Fingerprint.of(layout.app()))) {
      throw new NodeUnavailableException(
          "this Maven was started by a script of the same app, and would start that script again",
          "Give that command -Dpackager.skip, or take it out of the script.");
    }
    NodeVersion wanted = NodeVersion.of(options.version(), layout, installation.root());
    Installer installer = tools(wanted);
    installer.install();
    Stream<String> engines =
        Stream.of("vite", "@angular/cli", "next", "nuxt", "astro")
            .map(name -> Manager.engines(Manager.manifestIn(installation.find(name))));
    installer = newerFor(engines, installer, wanted);
    Node node = installer.shell().node();
    log.info(
        "Using Node.js "
            + node.version()
            + (node.isOnPath() ? " from the PATH" : "")
            + ", with "
            + installer.shell().manager());
    return installer;
  }

  /** The PATH's Node.js does not fit if a tool refuses it, and the project allows our own. */
  private Installer newerFor(Stream<String> engines, Installer current, NodeVersion wanted) {
    Node node = current.shell().node();
    Optional<VersionSpec> unmet =
        engines
            .filter(range -> !range.isEmpty())
            .map(range -> new VersionSpec("node", range))
            .filter(range -> !range.includes(node.version()) && range.includes(NodeMirror.PINNED))
            .findFirst();
    if (unmet.isEmpty() || !wanted.allows(NodeMirror.PINNED, NodeMirror.PINNED_LTS)) {
      return current;
    }
    try {
      return on(store().managed(new NodeVersion(unmet.get().range(), "a tool's engines")));
    } catch (NodeUnavailableException e) {
      log.warn(
          "A tool asks for Node.js "
              + unmet.get().range()
              + ", and gets "
              + node.version()
              + ": "
              + e.getMessage());
      return current;
    }
  }

  private Installer on(Node node) {
    Manager manager;
    try {
      manager = Manager.of(installation, node, registry);
    } catch (PackagerException e) {
      if (registry.access().http().get().offline()) {
        throw NodeUnavailableException.offline(installation.manager() + " must be downloaded");
      }
      throw e.withAdvice(
          "This is the package manager that the project's lock file and its packageManager ask for.");
    }
    Map<String, String> marked = new TreeMap<>(variables);
    marked.merge(BELOW, Fingerprint.of(layout.app()), String::concat);
    return new Installer(
        installation,
        layout,
        Shell.prepare(node, manager, folder(), marked, log),
        registry,
        options.installScripts());
  }

  /** Where our own scripts and the tools' reports go. */
  public Path folder() {
    return directory.resolve("node");
  }

  /** Runs it to its end, and fails if it does. */
  public void run(Call call) {
    RunningCommand running = start(call, false);
    if (running.await() != 0) {
      throw failure(call, running);
    }
  }

  public PackagerException failure(Call call, RunningCommand ended) {
    return new PackagerException(
        Diagnostic.error(
                call
                    + (ended.await() == 0
                        ? " ended, though it should keep running"
                        : " failed with status " + ended.await()),
                ended.excerpt() + installed.get().skippedScripts())
            .in(PackageScripts.of(layout).file()));
  }

  /** Takes whether it is a server, which runs until it is closed. */
  public RunningCommand start(Call call, boolean isServer) {
    Shell shell = installed.get().shell();
    PackageScripts scripts = PackageScripts.of(layout);
    keepLintersOut(call, scripts);
    List<String> words = new ArrayList<>(call.words);
    Map<String, List<String>> hooked = new TreeMap<>(call.arguments);
    // Arguments go to the end of the line where they can, since a script may replace the hook's
    // NODE_OPTIONS.
    List<Step> line =
        call.script == null ? call.steps(scripts) : Step.of(call.script, scripts.line(call.script));
    call.arguments.forEach(
        (command, arguments) -> {
          if (!line.isEmpty()
              && line.get(line.size() - 1).runs(command)
              && line.stream().filter(step -> step.runs(command)).count() == 1) {
            words.addAll(arguments);
            hooked.remove(command);
            // The hook takes out the flags that ours replace.
            if (line.get(line.size() - 1).words().stream()
                .anyMatch(word -> word.matches("--(mode|port|base|coverage).*"))) {
              hooked.put(command, List.of());
            }
          }
        });
    Map<String, String> more = new TreeMap<>(call.variables);
    if (shell.node().isAtLeast("17") && hasOldWebpack()) {
      // It hashes with MD4, which OpenSSL 3 has only on request.
      more.put(
          "NODE_OPTIONS",
          (variables.getOrDefault("NODE_OPTIONS", "") + " --openssl-legacy-provider").strip());
    }
    Map<String, Object> hook =
        hooked.isEmpty() && call.skipped.isEmpty()
            ? Map.of()
            : Map.of("arguments", hooked, "skipped", call.skipped);
    List<String> command =
        call.script == null ? shell.manager().exec(words) : shell.manager().run(call.script, words);
    return shell.start(layout.app(), command, more, hook, isServer);
  }

  /** A project's linters know its own output folder, and not Maven's. */
  private void keepLintersOut(Call call, PackageScripts scripts) {
    Path build = layout.buildDirectory();
    String pattern = FileNames.relative(layout.app(), build) + "/**";
    for (Step step : build.startsWith(layout.app()) ? call.steps(scripts) : List.<Step>of()) {
      String tool = step.words().get(0);
      if (tool.matches("eslint|oxlint|stylelint|prettier") && !call.arguments.containsKey(tool)) {
        call.give(tool, (tool.equals("prettier") ? "!" : "--ignore-pattern=") + pattern);
      }
    }
  }

  private boolean hasOldWebpack() {
    return Json.asString(Manager.manifestIn(installation.find("webpack")).get("version"), "")
        .matches("[1-4]\\..*");
  }

  /** Writes a shell script that starts a program with these flags, and returns its file. */
  public Path wrap(Path program, List<String> flags) {
    return Shell.script(
        folder(), "browser", Stream.concat(Stream.of(program.toString()), flags.stream()).toList());
  }

  /** The last run of these calls, by a name for their job. */
  public LastRun lastRun(String job, List<Call> calls) {
    Map<String, String> relevant = new TreeMap<>(variables);
    relevant
        .keySet()
        .removeIf(
            name ->
                name.matches(
                    "_|(OLD)?PWD|SHLVL|MAVEN_.*|MVND_.*|JAVA_MAIN_CLASS.*|(TERM|ITERM|SSH|XDG|TMUX|WT|VSCODE|DBUS|GNOME|KITTY)(_.*)?|COLUMNS|LINES|WINDOWID"));
    Path onPath = Node.find(Node.isWindows() ? "node.exe" : "node", variables);
    String key =
        Fingerprint.of(
            calls.stream().map(Call::fingerprint).toList(),
            relevant,
            options.output(),
            options.installScripts(),
            layout.app(),
            NodeVersion.of(options.version(), layout, installation.root()).spec(),
            onPath == null ? null : Fingerprint.ofFile(onPath));
    return new LastRun(
        directory.resolve("node-" + job + ".state"),
        key,
        new ProjectScan(layout, installation.root()));
  }
}
