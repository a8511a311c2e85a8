package dev.packager.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Conventions;
import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.Manifest;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
import dev.packager.model.SiteEntry;
import dev.packager.model.SitePlan;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceFolder;
import dev.packager.model.Sources;
import dev.packager.model.Task;
import dev.packager.model.TextDecoder;
import dev.packager.model.TsConfig;
import dev.packager.model.WebPage;
import dev.packager.store.FileNames;
import dev.packager.store.Fingerprint;
import dev.packager.store.TrackedInputs;
import dev.packager.tool.Git;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Folders to sources. */
public final class SourceReader {
  private final Layout layout;
  private final TextDecoder decoder;

  public SourceReader(Layout layout) {
    this.layout = layout;
    this.decoder = new TextDecoder(layout.encoding());
  }

  /**
   * What the sources are read with.
   *
   * @param boundary the outermost folder that belongs to the project
   * @param libraryFiles gives a library's file by its specifier, for a tsconfig.json that extends
   *     one
   */
  public record Context(
      Path boundary, Function<String, @Nullable SourceFile> libraryFiles, TrackedInputs readings) {}

  /**
   * Reads every source and test, and reports all that cannot be read together. Of an app it reads
   * only the tests and the pages.
   */
  public Sources sources(Manifest manifest, App app, Conventions conventions, Context context) {
    boolean hasTests = !manifest.isFlat() && Files.exists(layout.tests());
    Set<String> ignored =
        app.isApp() && !hasTests ? Set.of() : Git.ignored(layout.base()).orElse(Set.of());
    List<Diagnostic> problems = new ArrayList<>();
    SortedMap<String, SourceFile> files = new TreeMap<>();
    Path root = manifest.isFlat() ? layout.base() : app.isApp() ? layout.app() : layout.sources();
    if (!app.isApp()) {
      read(root, "", ignored, files, problems);
      if (files.isEmpty() && problems.isEmpty()) {
        String folder = layout.origin(root);
        problems.add(
            Diagnostic.error(
                    "there are no sources here",
                    "Create "
                        + folder
                        + "/main.ts (or .js, .coffee), or set <sourceDirectory>. Files that git ignores do not count.")
                .in(folder));
      }
    }
    if (hasTests) {
      read(layout.tests(), "test/", ignored, files, problems);
    }
    PackagerException.throwIfErrors(problems);
    TsConfig tsconfig =
        tsconfig(root, app.isApp() ? context.boundary() : layout.base(), context, conventions)
            .with(conventions.compilerOptions());
    SortedMap<String, Path> publicFiles = publicFiles(app, root, context.boundary());
    SourceFolder folder =
        app.isApp()
            ? new ProjectFolder(layout, context.boundary(), conventions.root(), context.readings())
            : null;
    List<SourceFile> pages = pageFiles(app, folder);
    Map<String, String> fingerprints = fingerprints(files.values());
    fingerprints.putAll(fingerprints(pages));
    Supplier<List<WebPage>> parsed =
        Task.once(
            () ->
                Stream.concat(
                        pages.stream()
                            .map(page -> parse(page, conventions, publicFiles.keySet(), folder)),
                        bareEntries(conventions.site()))
                    .toList());
    // Tailwind may be told of templates in another module.
    Path reactor = conventions.site().hasBareEntries() ? layout.reactor() : context.boundary();
    Path outermost = context.boundary().startsWith(reactor) ? reactor : context.boundary();
    return new Sources(
        List.copyOf(files.values()),
        fingerprints,
        tsconfig,
        ignored,
        conventions,
        folder,
        new ProjectFolder(layout, outermost, conventions.root(), context.readings()),
        publicFiles,
        parsed);
  }

  private TsConfig tsconfig(Path root, Path boundary, Context context, Conventions conventions) {
    return new TsConfigReader(
            path ->
                path.startsWith("node_modules/")
                    ? context.libraryFiles().apply(path.substring("node_modules/".length()))
                    : ProjectFolder.inside(layout, boundary, path) == null
                            && !path.startsWith(prefix(root))
                        ? null
                        : file(path))
        .read(prefix(root), conventions.has(Rule.ES_MODULES) ? "es5" : "esnext");
  }

  private List<SourceFile> pageFiles(App app, @Nullable SourceFolder folder) {
    if (folder != null) {
      return app.conventions().site().entries().stream()
          .filter(SiteEntry::isPage)
          .map(page -> folder.read(page.origin()))
          .toList();
    }
    SourceFile template = file(prefix(layout.publicFiles()) + "index.html");
    return template == null ? List.of() : List.of(template);
  }

  /** Each has a module that imports it, as a page has. */
  private static Stream<WebPage> bareEntries(SitePlan plan) {
    return IntStream.range(0, plan.entries().size())
        .filter(i -> !plan.entries().get(i).isPage())
        .mapToObj(
            i -> {
              SiteEntry entry = plan.entries().get(i);
              SourceFile module =
                  SourceFile.ofText(
                      "_entries/" + i + ".js",
                      "pom.xml#" + i,
                      "import " + Json.quote("./" + entry.origin()) + ";export {};");
              return new WebPage(entry.name(), List.of(), List.of(module), List.of());
            });
  }

  private static WebPage parse(
      SourceFile page,
      Conventions conventions,
      Set<String> publicFiles,
      @Nullable SourceFolder folder) {
    boolean isCreateReactApp = folder != null && page.path().equals("public/index.html");
    String path =
        folder == null || isCreateReactApp
            ? "index.html"
            : PackagePaths.relative(conventions.root(), page.origin());
    return new PageReader(page, path, conventions, publicFiles, folder)
        .read(isCreateReactApp ? "/src/index" : null);
  }

  /** The sources that a package carries, for one that has no distribution. */
  public static Sources inPackage(BrowserPackage pkg, String label) {
    SortedMap<String, SourceFile> files = new TreeMap<>();
    for (Map.Entry<String, Object> entry : pkg.source().entrySet()) {
      Map<String, Object> fields = Json.asMap(entry.getValue());
      String content = Json.asString(fields.get("content"), "");
      boolean binary = "base64".equals(fields.get("encoding"));
      byte[] bytes = binary ? Base64.getMimeDecoder().decode(content) : content.getBytes(UTF_8);
      files.put(
          entry.getKey(),
          new TextDecoder(UTF_8).decode(entry.getKey(), label + "/" + entry.getKey(), bytes));
    }
    Object recorded = pkg.packager().get("tsconfig");
    SourceFile config =
        recorded == null
            ? files.get("tsconfig.json")
            : SourceFile.ofText("", label, Json.text(recorded));
    TsConfig tsconfig =
        new TsConfigReader(path -> path.equals("tsconfig.json") ? config : files.get(path))
            .read("", "esnext");
    // Aliases name places in the project that the package was built from.
    String sourceFolder =
        "standard".equals(pkg.packager().get("layout")) ? "^src/main/web(/|$)" : "^";
    UnaryOperator<String> moved = path -> label + "/" + path.replaceFirst(sourceFolder, "");
    Map<String, List<String>> paths = new LinkedHashMap<>();
    tsconfig
        .paths()
        .forEach((alias, targets) -> paths.put(alias, targets.stream().map(moved).toList()));
    String baseUrl = tsconfig.baseUrl() == null ? null : moved.apply(tsconfig.baseUrl());
    return new Sources(
        List.copyOf(files.values()),
        fingerprints(files.values()),
        new TsConfig(tsconfig.options(), paths, baseUrl),
        Set.of(),
        Conventions.NONE,
        null,
        null,
        new TreeMap<>(),
        List::of);
  }

  private static Map<String, String> fingerprints(Collection<SourceFile> files) {
    Map<String, String> fingerprints = new LinkedHashMap<>();
    for (SourceFile file : files) {
      fingerprints.put(file.origin(), Fingerprint.of(file.bytes(), file.path()));
    }
    return fingerprints;
  }

  private void read(
      Path folder,
      String into,
      Set<String> ignored,
      Map<String, SourceFile> files,
      List<Diagnostic> problems) {
    String prefix = prefix(folder);
    SortedMap<String, Path> found =
        FolderWalk.files(
            layout.base(),
            folder,
            (file, path) -> ignored.contains(prefix + path) || isExcluded(file, prefix + path),
            problems);
    for (Map.Entry<String, Path> entry : found.entrySet()) {
      String origin = prefix + entry.getKey();
      try {
        SourceFile file =
            decoder.decode(
                into + entry.getKey(), origin, SourceBytes.read(entry.getValue(), origin));
        SourceFile other = files.put(file.path(), file);
        if (other != null) {
          problems.add(
              Diagnostic.error(
                      "this and "
                          + other.origin()
                          + " would both be "
                          + file.path()
                          + " in the package",
                      "Rename one of them.")
                  .in(origin));
        }
      } catch (PackagerException e) {
        problems.addAll(e.diagnostics());
      }
    }
  }

  private boolean isExcluded(Path file, String origin) {
    boolean isFolder = origin.endsWith("/");
    String name = PackagePaths.name(isFolder ? origin.substring(0, origin.length() - 1) : origin);
    return name.startsWith(".")
        || name.endsWith("~")
        || name.equals("node_modules")
        || name.equals("packager.lock")
        || name.startsWith("pom.xml")
        || origin.equals("release.properties")
        || origin.equals("target/")
        || (isFolder
            && (layout.outputs().contains(file)
                || file.equals(layout.publicFiles())
                || file.equals(layout.tests())));
  }

  private String prefix(Path folder) {
    return folder.equals(layout.base()) ? "" : FileNames.relative(layout.base(), folder) + "/";
  }

  /** The files to copy beside the page, by their path there. */
  private SortedMap<String, Path> publicFiles(App app, Path sources, Path boundary) {
    Path folder = app.publicFiles();
    if (folder == null) {
      return new TreeMap<>();
    }
    if (layout.base().startsWith(folder)
        || layout.app().startsWith(folder)
        || (sources.startsWith(folder) && !sources.equals(folder))
        || layout.buildDirectory().startsWith(folder)
        || (app.isApp()
            && !folder.equals(layout.publicFiles())
            && ProjectFolder.inside(layout, boundary, layout.origin(folder)) == null)) {
      throw new PackagerException(
          "the public folder, "
              + folder
              + ", holds the project itself or lies outside it, and everything in it would be published",
          "Set <publicDirectory>, or Vite's publicDir, to a folder that has only files for the site.");
    }
    List<Diagnostic> problems = new ArrayList<>();
    Set<String> litter = Set.of(".git", ".gitignore", ".gitkeep", ".DS_Store", "Thumbs.db");
    SortedMap<String, Path> files =
        FolderWalk.files(
            layout.base(),
            folder,
            (file, path) ->
                litter.contains(FileNames.name(file))
                    || (app.conventions().has(Rule.CLOSED_ENV)
                        && ConfigFiles.isEnv(FileNames.name(file))),
            problems);
    PackagerException.throwIfErrors(problems);
    return files;
  }

  /** The README beside the POM, or null. */
  public @Nullable SourceFile readme() {
    for (String name : List.of("README.md", "Readme.md", "readme.md", "README.MD")) {
      SourceFile file = file(name);
      if (file != null) {
        return new SourceFile("README.md", "README.md", file.bytes(), false);
      }
    }
    return null;
  }

  /** The text file at a path from the POM's folder, or null if there is none. */
  public @Nullable SourceFile file(String origin) {
    Path file = FileNames.resolve(layout.base(), origin);
    if (!Files.isRegularFile(file)) {
      return null;
    }
    if (Files.isSymbolicLink(file)) {
      List<Diagnostic> problems = new ArrayList<>();
      FolderWalk.staysInside(layout.base(), file, problems);
      PackagerException.throwIfErrors(problems);
    }
    return decoder.decode(origin, origin, SourceBytes.read(file, origin));
  }
}
