package dev.packager.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.PackagerException;
import dev.packager.npm.Library;
import dev.packager.store.FileNames;
import dev.packager.tool.WebResources;
import dev.packager.tool.engine.JsEngine;
import dev.packager.tool.engine.JsException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** TypeScript 6 and earlier, in the engine, by {@code check/driver.ts}. */
final class ScriptChecker implements Checker {
  private final Library library;
  private final Path readable;
  private final JsEngine engine;
  private final Duration limit;
  private boolean isLoaded;

  /** Takes the only folder that it may read, besides its own. */
  ScriptChecker(Library library, Path readable, JsEngine engine, Duration limit) {
    this.library = library;
    this.readable = readable;
    this.engine = engine;
    this.limit = limit;
  }

  @Override
  public String version() {
    return library.version();
  }

  @Override
  public Path folder() {
    return library.folder().resolve("lib");
  }

  @Override
  public String run(Path config, boolean listOnly) {
    try {
      if (!isLoaded) {
        isLoaded = true;
        engine.define("askHost", this::answer);
        engine.load("typescript.js", Files.readString(folder().resolve("typescript.js")));
        engine.load("driver", WebResources.text("check/driver.js"));
      }
      return engine.call("check", slashed(config), slashed(folder()), listOnly ? "list" : "");
    } catch (IOException e) {
      throw PackagerException.cannot("read " + library, e);
    } catch (JsException e) {
      throw String.valueOf(e.getMessage()).startsWith("did not finish")
          ? Checker.tooSlow(limit)
          : new PackagerException(
              "TypeScript " + version() + " failed: " + e.getMessage(),
              "Try another version of it, or set <typeCheck> to false.");
    }
  }

  private static String slashed(Path path) {
    return path.toString().replace(File.separatorChar, '/');
  }

  private @Nullable String answer(String question) {
    String[] words = question.split("\0", 2);
    try {
      Path path = FileNames.absolute(words[1]).normalize();
      if (!path.startsWith(readable) && !path.startsWith(folder())) {
        return null;
      }
      return switch (words[0]) {
        case "kind" -> Files.isDirectory(path) ? "folder" : Files.exists(path) ? "file" : null;
        case "list" -> list(path);
        default -> new String(Files.readAllBytes(path), UTF_8).replaceFirst("\\A\uFEFF", "");
      };
    } catch (IOException | IllegalArgumentException missing) {
      return null;
    }
  }

  private static String list(Path folder) throws IOException {
    try (Stream<Path> children = Files.list(folder)) {
      return children
          .map(child -> FileNames.name(child) + (Files.isDirectory(child) ? "/" : ""))
          .sorted()
          .collect(Collectors.joining("\0"));
    }
  }

  @Override
  public void close() {
    engine.close();
  }
}
