package dev.packager.project;

import dev.packager.model.Diagnostic;
import dev.packager.model.Json;
import dev.packager.model.OutputNames;
import dev.packager.model.PackagePaths;
import dev.packager.model.SafeText;
import dev.packager.model.SiteEntry;
import dev.packager.model.SitePlan;
import dev.packager.store.FileNames;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The POM's entries and the config's inputs and file names to the plan of an app's site. */
final class PlanReader {
  private static final String EXAMPLE = "<entry name=\"css/site\">src/site.css</entry>";

  private final Layout layout;
  private final AppConfig config;
  private final String root;
  private final List<Diagnostic> problems;

  /** Takes Vite's root, from the POM's folder. */
  PlanReader(Layout layout, AppConfig config, String root) {
    this.layout = layout;
    this.config = config;
    this.root = root;
    problems = config.problems();
  }

  /** Takes the script's {@code --outDir}, or null. */
  SitePlan read(boolean isCreateReactApp, boolean copiesTemplates, @Nullable String outDirFlag) {
    List<SiteEntry> entries = new ArrayList<>(ofConfig());
    String index = FileNames.follow(root, isCreateReactApp ? "public/index.html" : "index.html");
    if (entries.isEmpty() && (layout.entries().isEmpty() || exists(index))) {
      entries.add(new SiteEntry("index", index, false));
    }
    entries.forEach(this::checkInput);
    List<SiteEntry> fixed = ofPom();
    entries.removeIf(
        input -> fixed.stream().anyMatch(each -> each.origin().equals(input.origin())));
    entries.addAll(fixed);
    warnOfSources(fixed);
    entries.sort(
        Comparator.comparingInt(
            entry -> entry.origin().equals(index) ? 0 : entry.isPage() ? 1 : 2));

    String folder =
        Json.asString(config.get("assetsDir"), "assets").replaceAll("^\\.(/|$)|/+$", "");
    OutputNames names =
        new OutputNames(
            folder.isEmpty() || (!folder.contains("[") && OutputNames.isPattern(folder))
                ? folder
                : usualFolder(),
            pattern("entryFileNames"),
            pattern("chunkFileNames"),
            pattern("assetFileNames"));
    String manifest =
        Boolean.TRUE.equals(config.get("manifest")) ? ".vite/manifest.json" : pattern("manifest");
    boolean isForAServer =
        manifest != null || !names.isUsual() || entries.stream().anyMatch(entry -> !entry.isPage());
    String outDir =
        outDirFlag != null
            ? FileNames.follow(root, outDirFlag)
            : config.get("outDir") instanceof String given ? given : null;
    return new SitePlan(entries, names, manifest, isForAServer ? outDir : null, copiesTemplates);
  }

  private void warnOfSources(List<SiteEntry> fixed) {
    String sources = layout.origin(layout.sources());
    if (!fixed.isEmpty()
        && Files.exists(layout.sources())
        && fixed.stream().noneMatch(entry -> entry.origin().startsWith(sources + "/"))) {
      problems.add(
          Diagnostic.warning(
                  "this is not built into a page, because the POM has <entries>",
                  "List its script as an entry, or build it in a Maven module of its own.")
              .in(sources));
    }
  }

  private @Nullable String pattern(String option) {
    if (!(config.get(option) instanceof String text)) {
      return null;
    }
    String path = option.equals("manifest") ? text.replaceFirst("^\\./", "") : text;
    if (OutputNames.isPattern(path)) {
      return path;
    }
    warnUnapplied(option);
    return null;
  }

  private String usualFolder() {
    warnUnapplied("assetsDir");
    return OutputNames.USUAL.folder();
  }

  private void warnUnapplied(String option) {
    problems.add(
        AppConfig.unapplied(option + " " + SafeText.quote(String.valueOf(config.get(option))))
            .in(config.file()));
  }

  private List<SiteEntry> ofConfig() {
    Map<String, SiteEntry> byOrigin = new LinkedHashMap<>();
    for (Object each : Json.asList(config.get("inputs"))) {
      String inRoot = Json.asString(Json.asMap(each).get("file"), "");
      String other = Json.asString(Json.asMap(each).get("other"), "");
      String origin = !exists(inRoot) && exists(other) ? other : inRoot;
      String name = Json.asString(Json.asMap(each).get("name"), stem(origin));
      byOrigin.putIfAbsent(origin, new SiteEntry(name, origin, false));
      checkName(name, config.file());
    }
    return List.copyOf(byOrigin.values());
  }

  private void checkInput(SiteEntry input) {
    String shown = SafeText.printable(input.origin());
    String fault =
        Boolean.TRUE.equals(config.get("isLibrary"))
            ? "this config builds a library"
            : !exists(input.origin())
                ? "there is no " + shown
                : (input.isPage()
                        ? PackagePaths.relative(root, input.origin()).startsWith("../")
                        : !input.isScript() && !input.isSheet())
                    ? shown + " is none of those"
                    : null;
    if (fault != null) {
      problems.add(
          Diagnostic.error(
                  "an app's entry points must be HTML pages in its root, scripts or style sheets, but "
                      + fault,
                  "Add an index.html with a <script type=\"module\">. If a server renders the pages, list <entries> in the POM. To build a library, set <sourceDirectory> and <entryPoint>.")
              .unsupported()
              .in(config.file()));
    }
  }

  private List<SiteEntry> ofPom() {
    Map<String, SiteEntry> byName = new LinkedHashMap<>();
    for (Layout.Named each : layout.entries()) {
      String origin = origin(each.path());
      String written = Objects.requireNonNullElse(each.name(), stem(origin));
      boolean isSheet = SiteEntry.isSheet(origin);
      SiteEntry entry =
          new SiteEntry(written.replaceFirst(isSheet ? "\\.css$" : "\\.js$", ""), origin, true);
      checkName(entry.name(), "pom.xml");
      if (!exists(origin) && !("/" + origin).contains("/node_modules/")) {
        refuse(
            "the entry "
                + SafeText.quote(written)
                + " is "
                + SafeText.quote(each.path())
                + ", and there is no such file",
            "Give its path from "
                + (layout.app().equals(layout.base())
                    ? "the POM's folder"
                    : "<appDirectory>, " + layout.origin(layout.app()))
                + ", as in "
                + EXAMPLE
                + ".",
            "pom.xml");
      } else if (!entry.isScript() && !isSheet) {
        refuse(
            "the entry " + SafeText.quote(each.path()) + " is neither a script nor a style sheet",
            "Take it out. A file that needs no building belongs among your server's static files.",
            "pom.xml");
      }
      SiteEntry other = byName.putIfAbsent(entry.name().toLowerCase(Locale.ROOT), entry);
      if (other != null) {
        refuse(
            "two entries have the name "
                + SafeText.quote(entry.name())
                + ": "
                + SafeText.printable(other.origin() + " and " + origin),
            "Rename one. If a script and a style sheet share a name, import the style sheet in the script.",
            "pom.xml");
      }
    }
    return List.copyOf(byName.values());
  }

  private String origin(String written) {
    String path = written.replace('\\', '/');
    try {
      return layout.origin(FileNames.resolve(layout.app(), path).normalize());
    } catch (IllegalArgumentException notAPath) {
      return path;
    }
  }

  private void checkName(String name, String file) {
    if (Stream.of(name.split("/", -1))
        .anyMatch(part -> !part.matches("(?!\\.*$)[^\\\\:*?\"<>|\\p{Cntrl}]+"))) {
      refuse(
          "the entry's name " + SafeText.quote(name) + " is not a path inside the site",
          "Write folders and a name, such as css/site, with no slash at either end and no \"..\".",
          file);
    }
  }

  private void refuse(String cause, String remedy, String file) {
    problems.add(Diagnostic.error(cause, remedy).in(file));
  }

  private boolean exists(String origin) {
    try {
      return Files.isRegularFile(FileNames.resolve(layout.base(), origin));
    } catch (IllegalArgumentException notAPath) {
      return false;
    }
  }

  private static String stem(String origin) {
    return PackagePaths.withoutExtension(PackagePaths.name(origin));
  }
}
