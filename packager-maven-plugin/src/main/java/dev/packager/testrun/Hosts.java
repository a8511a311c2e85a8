package dev.packager.testrun;

import dev.packager.model.Diagnostic;
import dev.packager.model.Log;
import dev.packager.model.PackagerException;
import dev.packager.tool.browser.Browser;
import dev.packager.tool.browser.Browsers;
import dev.packager.tool.engine.Engines;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** Chooses where the tests run. */
record Hosts(
    Supplier<List<Path>> installed, Supplier<Engines> engines, TestOptions options, Log log) {
  private static final String NONE = "none";

  TestHost open(RemoteScripts scripts) throws InterruptedException {
    if (options.browser().equals(NONE)) {
      return new EngineHost(engines.get(), scripts);
    }
    boolean isNamed = !options.browser().isEmpty();
    List<Path> browsers =
        isNamed
            ? List.of(Browsers.ofThisMachine().named(options.browser(), options.base()))
            : installed.get();
    for (Path browser : browsers) {
      try {
        log.debug("Starting " + browser);
        return new BrowserHost(Browser.launch(browser, options.browserArguments()), scripts);
      } catch (IOException e) {
        String message = "cannot start " + browser + ": " + e.getMessage();
        if (isNamed) {
          throw new PackagerException(message, remedy(message));
        }
        log.report(Diagnostic.warning(message, remedy(message)));
      }
    }
    log.warn(
        (browsers.isEmpty() ? "Found no Chrome, Chromium or Edge" : "No browser would start")
            + ", so the tests run without a DOM.");
    return new EngineHost(engines.get(), scripts);
  }

  private static String remedy(String message) {
    return message.contains("sandbox")
        ? "Its sandbox does not work here. If you trust the tests and their dependencies, set"
            + " -Dpackager.browserArguments=--no-sandbox."
        : "Name a working Chrome, Chromium or Edge with <browser> or -Dpackager.browser.";
  }
}
