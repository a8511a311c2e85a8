package dev.packager.tool.browser;

import dev.packager.model.PackagePaths;
import dev.packager.model.PackagerException;
import dev.packager.tool.Platform;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds the browsers that speak the DevTools protocol: Chrome, Chromium and Edge. */
public final class Browsers {
  private static final List<String> COMMANDS =
      List.of(
          "google-chrome",
          "google-chrome-stable",
          "chrome",
          "chromium",
          "chromium-browser",
          "chrome-headless-shell",
          "microsoft-edge",
          "microsoft-edge-stable",
          "msedge");

  private final Platform.Os os;
  private final Map<String, String> environment;

  Browsers(Platform.Os os, Map<String, String> environment) {
    this.os = os;
    // Windows spells PATH as it likes.
    this.environment = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    this.environment.putAll(environment);
  }

  public static Browsers ofThisMachine() {
    return new Browsers(Platform.current().os(), System.getenv());
  }

  /** The installed browsers, best first: CHROME_BIN, then PATH, then the usual places. */
  public List<Path> installed() {
    List<String> candidates = new ArrayList<>();
    candidates.add(variable("CHROME_BIN"));
    COMMANDS.forEach(command -> candidates.addAll(onPath(command)));
    candidates.addAll(usualPlaces());
    return executables(candidates);
  }

  /** The browser that the user named by its path, or by a command on PATH. */
  public Path named(String name, Path base) {
    List<String> candidates = new ArrayList<>();
    boolean isCommand = !name.contains("/") && !name.contains("\\");
    if (isCommand) {
      candidates.addAll(onPath(name));
    }
    for (String path : List.of(name, base + "/" + name)) {
      candidates.add(path);
      if (path.endsWith(".app")) {
        candidates.add(
            path + "/Contents/MacOS/" + PackagePaths.withoutExtension(PackagePaths.name(path)));
      }
    }
    List<Path> found = executables(candidates);
    if (found.isEmpty()) {
      throw new PackagerException(
          "cannot find the browser \"" + name + "\"",
          "Set <browser> or -Dpackager.browser to the program file of Chrome, Chromium or Edge,"
              + " or to \"none\" for the embedded engine.");
    }
    return found.get(0);
  }

  private List<String> onPath(String command) {
    boolean windows = os == Platform.Os.WINDOWS;
    String file = windows && !command.endsWith(".exe") ? command + ".exe" : command;
    return Stream.of(variable("PATH").split(windows ? ";" : ":"))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> folder.replace("\"", "") + "/" + file)
        .toList();
  }

  private List<String> usualPlaces() {
    List<String> places = new ArrayList<>();
    if (os == Platform.Os.WINDOWS) {
      for (String program :
          List.of(
              "Google/Chrome/Application/chrome.exe",
              "Chromium/Application/chrome.exe",
              "Microsoft/Edge/Application/msedge.exe")) {
        for (String root : List.of("ProgramFiles", "ProgramFiles(x86)", "LocalAppData")) {
          places.add(variable(root).isEmpty() ? "" : variable(root) + "/" + program);
        }
      }
    } else if (os == Platform.Os.MAC) {
      for (String app : List.of("Google Chrome", "Chromium", "Microsoft Edge")) {
        for (String root : List.of("", variable("HOME"))) {
          places.add(root + "/Applications/" + app + ".app/Contents/MacOS/" + app);
        }
      }
    } else {
      places.addAll(
          List.of(
              "/opt/google/chrome/chrome", "/opt/microsoft/msedge/msedge", "/snap/bin/chromium"));
    }
    return places;
  }

  private String variable(String name) {
    return environment.getOrDefault(name, "");
  }

  /** Uses File, which takes any text; PATH often holds entries that are not valid paths. */
  private static List<Path> executables(List<String> candidates) {
    return candidates.stream()
        .map(File::new)
        .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
        .map(File::toPath)
        .distinct()
        .toList();
  }
}
