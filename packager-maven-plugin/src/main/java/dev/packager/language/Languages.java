package dev.packager.language;

import dev.packager.language.component.Component;
import dev.packager.language.component.Svelte;
import dev.packager.language.component.Vue;
import dev.packager.language.css.Styles;
import dev.packager.language.css.Stylus;
import dev.packager.language.css.Tailwind;
import dev.packager.language.host.Distribution;
import dev.packager.language.host.HostedCompiler;
import dev.packager.language.host.NodeHost;
import dev.packager.language.literate.Literate;
import dev.packager.language.sass.Sass;
import dev.packager.language.sass.SassProgram;
import dev.packager.language.template.Template;
import dev.packager.model.Diagnostic;
import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.tool.Artifacts;
import dev.packager.tool.DefaultTools;
import dev.packager.tool.ProjectTools;
import dev.packager.tool.engine.Engines;
import dev.packager.tool.esbuild.Esbuild;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The languages that esbuild does not read. Each compiler is fetched and started when a file first
 * needs it. Any thread may call; a compiler takes one file at a time.
 */
public final class Languages implements AutoCloseable {
  private final Engines engines;
  private final NodeHost host;
  private final Sass sass;
  private final Styles styles;
  private final DefaultTools defaults;
  private final int coffeeScript;
  private final boolean older;
  private final Map<String, Language> languages = new HashMap<>();
  private final Map<String, HostedCompiler> compilers = new HashMap<>();

  /**
   * How the languages are read.
   *
   * @param coffeeScript its major version, which templates and CSON follow too
   * @param older whether sources may have what only the older builders took
   */
  public record Dialect(int coffeeScript, boolean older) {}

  public Languages(
      Engines engines, Supplier<Esbuild> esbuild, DefaultTools defaults, Dialect dialect) {
    coffeeScript = dialect.coffeeScript();
    older = dialect.older();
    if (coffeeScript != 1 && coffeeScript != 2) {
      throw new PackagerException(
          "there is no CoffeeScript " + coffeeScript,
          "Set <coffeeScript> (-Dpackager.coffeeScript) to 1 or 2.");
    }
    this.engines = engines;

    this.defaults = defaults;
    host = new NodeHost(engines, esbuild);
    sass = new Sass(defaults, engines.limit());
    styles = new Styles(this::forExtension, sass, new Tailwind(host), esbuild);
  }

  public DefaultTools defaults() {
    return defaults;
  }

  /** Fetches the Sass that the project would use. */
  public void fetchSass(ProjectTools project) {
    SassProgram.command(project, defaults);
  }

  /**
   * Whether the file's compiler comes from npm. Such a file is compiled only if something imports
   * it, and is always named with its extension.
   */
  public static boolean needsTool(String path) {
    return switch (PackagePaths.extension(path)) {
      case "scss", "sass", "vue", "svelte" -> true;
      default -> false;
    };
  }

  /** Whether it is a component, or a script that a component's compiler must see. */
  public static boolean isComponent(SourceFile file) {
    return file.path().endsWith(".vue") || file.path().endsWith(".svelte") || Svelte.isModule(file);
  }

  public static String textOf(SourceFile file) {
    if (file.binary()) {
      throw new PackagerException(
          Diagnostic.error("this is not UTF-8 text", "Save it as UTF-8.").in(file.origin()));
    }
    return file.text();
  }

  /** Fetches every compiler that is not in the plugin's own jar. */
  public static void fetchAll(Artifacts artifacts) {
    for (Distribution distribution : Distribution.values()) {
      distribution.compiler(artifacts);
    }
  }

  /** Whether one of our own compilers takes this extension, given in lower case without its dot. */
  public static boolean handles(String extension) {
    return switch (extension) {
      case "coffee", "cson", "styl", "civet", "jadelet", "haml", "hamlet" -> true;
      default -> false;
    };
  }

  /** Whether the file is literate, or in one of those languages. */
  public static boolean translates(String path) {
    return handles(PackagePaths.extension(path)) || Literate.extension(path) != null;
  }

  public synchronized Language forExtension(String extension) {
    Language language = languages.get(extension);
    if (language == null) {
      language =
          switch (extension) {
            case "coffee" -> new CoffeeScript(compiler(extension), coffeeScript);
            case "cson" ->
                older
                    ? new OlderDialect.ComputedCson(compiler(extension), engines)
                    : new Cson(compiler(extension));
            case "styl" -> new Stylus(compiler(extension), older);
            case "civet" -> new Civet(compiler(extension));
            case "jadelet" -> new Template(compiler(extension), false, older);
            case "haml", "hamlet" -> new Template(compiler(extension), true, older);
            case "scss", "sass" -> sass;
            case "vue" -> new Vue(host, styles);
            case "svelte" -> new Svelte(host, styles);
            default -> throw new IllegalArgumentException("no language for ." + extension);
          };
      languages.put(extension, language);
    }
    return language;
  }

  private synchronized HostedCompiler compiler(String extension) {
    String name = extension.equals("styl") || extension.equals("civet") ? extension : "coffee";
    HostedCompiler compiler = compilers.get(name);
    if (compiler == null) {
      Distribution distribution =
          switch (name) {
            case "styl" -> Distribution.STYLUS;
            case "civet" -> Distribution.CIVET;
            default -> coffeeScript == 1 ? Distribution.COFFEE_1 : Distribution.COFFEE_2;
          };
      compiler = new HostedCompiler(engines, distribution);
      compilers.put(name, compiler);
    }
    return compiler;
  }

  /** Starts the file's compiler in the background, for a caller that will soon translate it. */
  public void prepare(String path) {
    String literate = Literate.extension(path);
    String extension = literate == null ? PackagePaths.extension(path) : literate;
    if (handles(extension)) {
      compiler(extension).prepare();
    }
  }

  /** Starts the engine of the project's own compilers. */
  public void prepareHost() {
    host.prepare();
  }

  /** Translates a file that esbuild does not read. Places refer to the file as written. */
  public Translation translate(SourceFile file, Language.Siblings files) {
    return languageOf(file).translate(file, files);
  }

  /** The CSS of one of a component's style blocks. */
  public Translation style(SourceFile file, int index, Language.Siblings files) {
    return ((Component) languageOf(file)).style(file, index, files);
  }

  /** A style sheet's CSS, after Tailwind and with vendors' prefixes, if the project has those. */
  public Translation finish(Translation css, SourceFile file, ProjectView project) {
    return styles.prefixed(styles.withTailwind(css, file, project), project);
  }

  /** A library's CSS is finished already, unless it leaves rules for the project's Tailwind. */
  public Translation finishInLibrary(Translation css, SourceFile file, ProjectView project) {
    return styles.withTailwind(css, file, project);
  }

  /** What, besides the files that it reads, the translation depends on. Starts no compiler. */
  public String version(SourceFile file) {
    return languageOf(file).version();
  }

  private Language languageOf(SourceFile file) {
    String literate = Literate.extension(file.path());
    if (literate == null) {
      return forExtension(Svelte.isModule(file) ? "svelte" : PackagePaths.extension(file.path()));
    }
    return new Literate(literate, handles(literate) ? forExtension(literate) : null);
  }

  @Override
  public synchronized void close() {
    for (HostedCompiler compiler : compilers.values()) {
      compiler.close();
    }
    host.close();
    sass.close();
  }
}
