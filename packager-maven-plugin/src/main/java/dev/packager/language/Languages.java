package dev.packager.language;

import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.model.SourceFile;
import dev.packager.tool.Artifacts;
import dev.packager.tool.engine.Engines;
import java.util.HashMap;
import java.util.Map;

/**
 * The languages that esbuild does not read. Each compiler is fetched and started when a file first
 * needs it. Any thread may call; a compiler takes one file at a time.
 */
public final class Languages implements AutoCloseable {
  private final Engines engines;
  private final int coffeeScript;
  private final Map<String, Language> languages = new HashMap<>();
  private final Map<String, HostedCompiler> compilers = new HashMap<>();

  /** The second argument is CoffeeScript's major version, which templates and CSON follow too. */
  public Languages(Engines engines, int coffeeScript) {
    if (coffeeScript != 1 && coffeeScript != 2) {
      throw new PackagerException(
          "there is no CoffeeScript " + coffeeScript,
          "Set <coffeeScript> (-Dpackager.coffeeScript) to 1 or 2.");
    }
    this.engines = engines;
    this.coffeeScript = coffeeScript;
  }

  /** Fetches every compiler that is not in the plugin's own jar. */
  public static void fetchAll(Artifacts artifacts) {
    for (Distribution distribution : Distribution.values()) {
      distribution.compiler(artifacts);
    }
  }

  /** Whether {@link #forExtension} knows this extension, given in lower case without its dot. */
  public static boolean handles(String extension) {
    return switch (extension) {
      case "coffee", "cson", "styl", "civet", "jadelet", "haml", "hamlet" -> true;
      default -> false;
    };
  }

  /** Whether {@link #translate} takes the file: it is literate, or in one of these languages. */
  public static boolean translates(String path) {
    return handles(PackagePaths.extension(path)) || Literate.extension(path) != null;
  }

  public synchronized Language forExtension(String extension) {
    Language language = languages.get(extension);
    if (language == null) {
      language =
          switch (extension) {
            case "coffee" -> new CoffeeScript(compiler(extension), coffeeScript);
            case "cson" -> new Cson(compiler(extension));
            case "styl" -> new Stylus(compiler(extension));
            case "civet" -> new Civet(compiler(extension));
            case "jadelet" -> new Template(compiler(extension), false);
            case "haml", "hamlet" -> new Template(compiler(extension), true);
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

  /** Translates a file that {@link #translates} accepts. Places refer to the file as written. */
  public Translation translate(SourceFile file, Language.Siblings files) {
    return languageOf(file).translate(file, files);
  }

  /** What, besides the files that it reads, the translation depends on. Starts no compiler. */
  public String version(SourceFile file) {
    return languageOf(file).version();
  }

  private Language languageOf(SourceFile file) {
    String literate = Literate.extension(file.path());
    if (literate == null) {
      return forExtension(PackagePaths.extension(file.path()));
    }
    return new Literate(literate, handles(literate) ? forExtension(literate) : null);
  }

  @Override
  public synchronized void close() {
    for (HostedCompiler compiler : compilers.values()) {
      compiler.close();
    }
  }
}
