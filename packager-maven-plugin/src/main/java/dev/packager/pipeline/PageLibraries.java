package dev.packager.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.bundle.AppBundle;
import dev.packager.model.Compilation;
import dev.packager.model.CompiledModule;
import dev.packager.model.PageLibrary;
import dev.packager.site.SiteOptions;
import dev.packager.store.Store;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Finds what the page has of each library, in whichever way it is built. */
final class PageLibraries {
  private static final String STATE = "libraries.state";

  private final Build build;
  private final Map<String, PageLibrary> found = new TreeMap<>();

  private PageLibraries(Build build) {
    this.build = build;
  }

  /** By name and version. Empty if the project's own tool builds the page. */
  static Optional<Map<String, PageLibrary>> of(Build build, SiteOptions options) {
    return build
        .jobs()
        .build(
            () -> new ScriptBuild(build).call(),
            () -> Optional.of(remembered(build, options)),
            Optional::empty);
  }

  private static Map<String, PageLibrary> remembered(Build build, SiteOptions options) {
    Store store = build.workspace().store();
    Map<String, PageLibrary> known =
        store.get(STATE, build.fingerprint() + options, build.readings()::stillHold);
    if (known == null) {
      known = build.quietly(() -> new PageLibraries(build).measure(options));
      build.workspace().cache().save();
      store.put(STATE, build.fingerprint() + options, build.readings().all(), known);
    }
    return known;
  }

  private Map<String, PageLibrary> measure(SiteOptions options) {
    AppBundle.Linked app = build.appBuild().linked();
    if (app != null) {
      app.compilation()
          .libraries()
          .values()
          .forEach(library -> add(library, library.bytes(), false));
      build.appBuild().librariesInStyles().forEach(library -> add(library.describe(), 0, true));
      return found;
    }
    Compilation compilation = build.compilation();
    SiteBuild site = new SiteBuild(build, options);
    site.scripts();
    Map<String, Long> sizes = new HashMap<>(site.librarySizes());
    if (!options.optimize()) {
      compilation.libraries().forEach((label, library) -> sizes.put(label, library.bytes()));
    }
    for (String key : build.browserPackage().distribution().keySet()) {
      CompiledModule module = compilation.modules().get(key);
      if (module != null && module.input().form() != CompiledModule.Form.LIBRARY) {
        sizes.merge(module.library(), (long) module.content().getBytes(UTF_8).length, Long::sum);
      }
    }
    compilation
        .libraries()
        .forEach((label, library) -> add(library, sizes.getOrDefault(label, 0L), false));
    build
        .compiled()
        .front()
        .loader()
        .librariesInStyles()
        .forEach(library -> add(library.describe(), 0, true));
    return found;
  }

  private void add(Compilation.Library library, long bytes, boolean isInStyles) {
    PageLibrary part =
        new PageLibrary(library.name(), library.version(), library.license(), bytes, isInStyles);
    if (bytes > 0 || isInStyles) {
      found.merge(part.id(), part, PageLibrary::plus);
    }
  }
}
