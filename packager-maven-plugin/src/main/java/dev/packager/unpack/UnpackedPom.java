package dev.packager.unpack;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.model.RemoteScript;
import dev.packager.model.SafeText;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.codehaus.plexus.util.xml.PrettyPrintXMLWriter;
import org.codehaus.plexus.util.xml.XMLWriter;

/** Writes the POM of an unpacked project. Nothing from the package gets in unchecked. */
final class UnpackedPom {
  private static final String FLAG = "true|false";
  private static final String TEXT = "(?s).*";

  /** The settings that a package may carry, with their forms. None names a file, host or tool. */
  private static final Map<String, String> SETTINGS =
      Map.of(
          "title",
          TEXT,
          "description",
          TEXT,
          "coffeeScript",
          "[12]",
          "viteConventions",
          FLAG,
          "importLiterals",
          FLAG,
          "nodeEnv",
          "[\\w.-]+",
          "legacyBrowser",
          FLAG,
          "optimize",
          FLAG,
          "serviceWorker",
          FLAG,
          "docs",
          FLAG);

  private static final List<String> REPOSITORY =
      List.of(
          "branch", "default_branch", "full_name", "homepage", "description", "html_url", "url");

  private final BrowserPackage pkg;
  private final Log log;
  private final StringWriter text = new StringWriter();
  private final XMLWriter xml =
      new PrettyPrintXMLWriter(new PrintWriter(text), "  ", "\n", "UTF-8", null);

  /**
   * What the POM says beyond the package's own settings.
   *
   * @param packages the spec of each dependency
   * @param manifestDecides whether the manifest already gives the entry point and remote scripts
   * @param defaults settings for those that the package does not carry
   */
  record Plan(
      String artifactId,
      String pluginVersion,
      SortedMap<String, String> packages,
      boolean manifestDecides,
      Map<String, Object> defaults) {}

  private UnpackedPom(BrowserPackage pkg, Log log) {
    this.pkg = pkg;
    this.log = log;
  }

  static String of(BrowserPackage pkg, Plan plan, Log log) {
    UnpackedPom pom = new UnpackedPom(pkg, log);
    pom.project(plan);
    return pom.text + "\n";
  }

  private void project(Plan plan) {
    start("project");
    xml.addAttribute("xmlns", "http://maven.apache.org/POM/4.0.0");
    element("modelVersion", "4.0.0");
    element("groupId", "unpacked");
    element("artifactId", plan.artifactId());
    element("version", pkg.version().matches("\\w[\\w.+-]*") ? pkg.version() : "0.0.0");
    element("packaging", "browser-package");
    start("properties");
    element("project.build.sourceEncoding", "UTF-8");
    end(1);
    libraries();
    start("build", "plugins", "plugin");
    element("groupId", "dev.packager");
    element("artifactId", "packager-maven-plugin");
    element("version", plan.pluginVersion());
    element("extensions", "true");
    start("configuration");
    settings(plan.defaults());
    packages(plan.packages());
    repository();
    if (!plan.manifestDecides()) {
      element("entryPoint", parameter(exact(pkg.entryPoint(), "entry point")));
      remoteScripts();
    }
    end(5);
  }

  private void libraries() {
    Collection<UnpackedLibraries.Library> libraries =
        pkg.source().isEmpty() ? List.of() : UnpackedLibraries.of(pkg, log);
    if (libraries.isEmpty()) {
      return;
    }
    start("dependencies");
    for (UnpackedLibraries.Library library : libraries) {
      start("dependency");
      element("groupId", library.groupId());
      element("artifactId", library.artifactId());
      element("version", library.version());
      if (library.testOnly()) {
        element("scope", "test");
      }
      // Every library is listed with its exact version, so none needs to bring its own.
      start("exclusions", "exclusion");
      element("groupId", "*");
      element("artifactId", "*");
      end(3);
    }
    end(1);
  }

  private void settings(Map<String, Object> defaults) {
    Map<String, Object> settings = new TreeMap<>(defaults);
    settings.putAll(Json.asMap(pkg.packager().get("settings")));
    settings.remove("entryPoint");
    settings.forEach(
        (name, value) -> {
          String form = SETTINGS.get(name);
          boolean scalar =
              value instanceof String || value instanceof Number || value instanceof Boolean;
          if (form != null && scalar && value.toString().matches(form)) {
            element(name, parameter(value.toString().replace("${", "$ {")));
          } else {
            log.warn(
                "Left out the setting " + SafeText.quote(name) + ": a package may not set that");
          }
        });
  }

  private void packages(SortedMap<String, String> packages) {
    if (packages.isEmpty()) {
      return;
    }
    start("packages");
    packages.forEach(
        (name, spec) -> {
          if (name.matches("[A-Za-z_][\\w.-]*")) {
            element(name, spec);
          } else {
            start("package");
            xml.addAttribute("name", exact(name, "dependency name"));
            xml.writeText(spec);
            end(1);
          }
        });
    end(1);
  }

  private void repository() {
    Map<String, Object> fields = Json.asMap(pkg.json().get("repository"));
    if (fields.containsKey("full_name")) {
      start("repository");
      for (String name : REPOSITORY) {
        if (fields.get(name) instanceof String value && !value.isBlank()) {
          element(name, value.replace("${", "$ {"));
        }
      }
      end(1);
    }
  }

  private void remoteScripts() {
    if (pkg.remoteScripts().isEmpty()) {
      return;
    }
    start("remoteDependencies");
    for (RemoteScript script : pkg.remoteScripts()) {
      boolean detailed = script.urls().size() > 1 || !script.integrity().isEmpty();
      if (detailed) {
        start("script");
      }
      for (String url : script.urls()) {
        element("url", url.replace("${", "$%7B"));
      }
      if (!script.integrity().isEmpty()) {
        element("integrity", exact(script.integrity(), "integrity hash"));
      }
      end(detailed ? 1 : 0);
    }
    end(1);
  }

  /** Maven would replace a {@code ${...}} with the user's own secrets, and it has no escape. */
  private static String exact(String text, String kind) {
    if (text.isEmpty() || text.contains("${") || !text.codePoints().allMatch(UnpackedPom::isXml)) {
      throw new PackagerException(
          "the package's " + kind + " " + SafeText.quote(text) + " cannot be written in a POM",
          "Ask its author for one that is not empty, and has no ${ and no control characters.");
    }
    return text;
  }

  /** Maven reads $$ in a text parameter as one $. */
  private static String parameter(String text) {
    return text.replace("$$", "$$$$");
  }

  private static boolean isXml(int c) {
    return c == '\t'
        || c == '\n'
        || c == '\r'
        || (c >= 0x20 && c < 0xd800)
        || (c >= 0xe000 && c < 0xfffe)
        || c > 0xffff;
  }

  private void start(String... names) {
    for (String name : names) {
      xml.startElement(name);
    }
  }

  private void end(int count) {
    for (int i = 0; i < count; i++) {
      xml.endElement();
    }
  }

  private void element(String name, String value) {
    StringBuilder allowed = new StringBuilder();
    value.codePoints().forEach(c -> allowed.appendCodePoint(isXml(c) ? c : ' '));
    xml.startElement(name);
    xml.writeText(allowed.toString());
    xml.endElement();
  }
}
