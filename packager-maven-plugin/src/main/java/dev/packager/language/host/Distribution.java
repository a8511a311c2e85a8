package dev.packager.language.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.PackagerException;
import dev.packager.tool.Artifacts;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A compiler written in JavaScript: where it comes from, and our script that drives it. */
public enum Distribution {
  COFFEE_1(
      "CoffeeScript",
      "1.7.1",
      "org.webjars:coffee-script",
      "coffee-script/1.7.1/coffee-script.min.js",
      "coffee"),
  COFFEE_2(
      "CoffeeScript",
      "2.7.0",
      "org.webjars.npm:coffeescript",
      "coffeescript/2.7.0/lib/coffeescript-browser-compiler-legacy/coffeescript.js",
      "coffee"),
  STYLUS("Stylus", "0.64.0", null, "stylus.js", "stylus"),
  CIVET("Civet", "0.11.17", null, "civet.js", "civet");

  final String title;
  private final String release;
  private final @Nullable String webJar;
  private final String script;
  private final String driver;

  Distribution(
      String title, String release, @Nullable String webJar, String script, String driver) {
    this.title = title;
    this.release = release;
    this.webJar = webJar;
    this.script = script;
    this.driver = driver;
  }

  String version() {
    return title + " " + release;
  }

  public String compiler(Artifacts artifacts) {
    if (webJar == null) {
      return WebResources.text("compilers/" + script);
    }
    Path jar = artifacts.resolve(webJar + ":" + release);
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      ZipEntry entry = zip.getEntry("META-INF/resources/webjars/" + script);
      if (entry == null) {
        throw new IOException("it has no " + script);
      }
      return new String(zip.getInputStream(entry).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new PackagerException(
          "cannot read " + jar + ": " + e.getMessage(),
          "Delete the file, so that Maven downloads it again.");
    }
  }

  String driver() {
    return WebResources.text("compilers/" + driver + "-driver.js");
  }
}
