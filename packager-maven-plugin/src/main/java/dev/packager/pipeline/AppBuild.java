package dev.packager.pipeline;

import dev.packager.bundle.AppBundle;
import dev.packager.bundle.NotStrictException;
import dev.packager.js.Defines;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagerException;
import dev.packager.model.Rule;
import dev.packager.model.SitePlan;
import dev.packager.model.SourceFile;
import dev.packager.model.SourceFolder;
import dev.packager.model.Sources;
import dev.packager.model.Task;
import dev.packager.model.WebPage;
import dev.packager.npm.Library;
import dev.packager.project.AppOptions;
import dev.packager.store.Fingerprint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An optimized app's one pass, from its sources to ES modules. */
final class AppBuild {
  private final Build build;
  private final Supplier<Optional<AppBundle>> bundle = Task.once(this::bundle);
  private final Supplier<Optional<AppBundle.Linked>> linked = Task.once(this::link);

  /** A bundle that a later goal may link for another base, as a deploy does. */
  record Earlier(
      String key, Map<String, String> readings, List<String> reached, AppBundle bundle) {}

  AppBuild(Build build) {
    this.build = build;
  }

  /** Null if the page is not made in this way, but from the package's modules. */
  AppBundle.@Nullable Linked linked() {
    return linked.get().orElse(null);
  }

  /** Of the app that {@link #linked} has given. */
  Set<Library> librariesInStyles() {
    return bundle.get().map(AppBundle::inStyles).orElse(Set.of());
  }

  boolean usesLoader() {
    return bundle.get().map(each -> each.usesBuiltIn("loader")).orElse(false);
  }

  private Optional<AppBundle.Linked> link() {
    Defines defines = new Defines(build.sources().conventions(), build.compileOptions().nodeEnv());
    return bundle
        .get()
        .map(
            each ->
                build
                    .workspace()
                    .log()
                    .timed("link", () -> each.link(defines, build.settings().contents().title())));
  }

  private Optional<AppBundle> bundle() {
    BuildSettings settings = build.settings();
    Workspace workspace = build.workspace();
    SourceFolder folder = build.sources().folder();
    if (folder == null) {
      return Optional.empty();
    }
    if (!build.sources().conventions().has(Rule.ES_MODULES)) {
      return otherwise("<viteConventions> is off");
    }
    if (!settings.compile().optimize() && !build.hasBareEntries()) {
      return settings.app().mode().purpose() == AppOptions.Purpose.BUILDING
          ? otherwise("<optimize> is off")
          : Optional.empty();
    }
    if (build.hasPackages() || settings.contents().legacyBrowser()) {
      return asScripts(
          build.hasPackages() ? "the app depends on packages" : "<legacyBrowser> is on");
    }

    Earlier earlier = workspace.earlierBundle;
    if (earlier != null
        && earlier.key().equals(key())
        && build.readings().stillHold(earlier.readings())) {
      earlier.reached().forEach(folder::read);
      return Optional.of(earlier.bundle());
    }
    try {
      AppBundle made =
          workspace
              .log()
              .timed(
                  "bundle",
                  () -> new AppBundle(build.frontEnd(), settings.contents().includeSource()));
      if (made.fitsAnyBase()) {
        workspace.earlierBundle =
            new Earlier(
                key(),
                build.readings().all(),
                folder.reached().stream().map(SourceFile::origin).toList(),
                made);
      }
      return Optional.of(made);
    } catch (NotStrictException e) {
      return asScripts(String.valueOf(e.getMessage()));
    }
  }

  private Optional<AppBundle> asScripts(String reason) {
    Optional<AppBundle> none = otherwise(reason);
    build.workspace().log().info("The page is plain scripts, and not ES modules: " + reason);
    return none;
  }

  /** Reports what only this way of building can do. */
  private Optional<AppBundle> otherwise(String reason) {
    SitePlan plan = build.plan();
    if (plan.hasBareEntries()) {
      throw new PackagerException(
          "<entries> must be built as ES modules, which is not possible because " + reason,
          "Change that, or build the entries in a Maven module of their own.");
    }
    if (plan.manifest() != null || !plan.names().isUsual()) {
      build.warn(
          List.of(
              Diagnostic.warning(
                      "the config's manifest, assetsDir and file names are not applied, since "
                          + reason,
                      "Change that, or set <builder> to node.")
                  .in("pom.xml")));
    }
    return Optional.empty();
  }

  /** Differs if the bundle would, but for the files that it reached. */
  private String key() {
    Sources sources = build.sources();
    return Fingerprint.of(
        build.compileOptions(),
        build.settings().layout(),
        build.settings().contents().includeSource(),
        build.libraries().inputs(),
        sources.tsconfig(),
        sources.conventions().anywhere(),
        sources.publicFiles().keySet(),
        sources.pages().get().stream().map(WebPage::modules).toList(),
        build.dependencyNames());
  }
}
