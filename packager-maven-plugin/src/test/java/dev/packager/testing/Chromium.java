package dev.packager.testing;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A fresh profile in the one real Chromium that the tests share. It can reach loopback only. */
public final class Chromium implements AutoCloseable {
  private static Browser browser;

  private final BrowserContext context = browser().newContext();
  private final List<String> errors = new CopyOnWriteArrayList<>();

  private static synchronized Browser browser() {
    if (browser == null) {
      Playwright playwright =
          Playwright.create(new Playwright.CreateOptions().setEnv(driverEnvironment()));
      PlaywrightAssertions.setDefaultAssertionTimeout(20_000);
      // Chromium without its windows opens a page in half the time.
      browser =
          playwright
              .chromium()
              .launch(
                  new BrowserType.LaunchOptions()
                      .setExecutablePath(
                          onPath("chromium-headless-shell").orElseGet(Chromium::executable))
                      .setArgs(
                          List.of(
                              "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
                              "--disable-quic",
                              "--disable-gpu")));
    }
    return browser;
  }

  private static Map<String, String> driverEnvironment() {
    try (InputStream script = Chromium.class.getResourceAsStream("playwright-driver.mjs")) {
      String base64 = Base64.getEncoder().encodeToString(script.readAllBytes());
      return Map.of(
          "PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD",
          "1",
          "NODE_OPTIONS",
          "--import=data:text/javascript;base64," + base64);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The browser that CHROMIUM names, or the one on PATH. */
  public static Path executable() {
    if (System.getenv("CHROMIUM") != null) {
      return Path.of(System.getenv("CHROMIUM"));
    }
    return onPath("chromium", "chromium-browser", "google-chrome")
        .orElseThrow(() -> new IllegalStateException("No Chromium: run bin/test, or set CHROMIUM"));
  }

  private static Optional<Path> onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  public BrowserContext context() {
    return context;
  }

  /** Opens a URL in a new tab. */
  public Page open(String url) {
    Page page = context.newPage();
    page.onPageError(errors::add);
    page.navigate(url);
    return page;
  }

  /** The uncaught errors of the tabs opened so far. */
  public List<String> errors() {
    return errors;
  }

  /** Waits until the element's text contains the expected text. */
  public static void assertShows(Page page, String selector, String text) {
    PlaywrightAssertions.assertThat(page.locator(selector))
        .containsText(
            text,
            new com.microsoft.playwright.assertions.LocatorAssertions.ContainsTextOptions()
                .setUseInnerText(true));
  }

  @Override
  public void close() {
    context.close();
  }
}
