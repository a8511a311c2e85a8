package dev.packager.testrun;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Content;
import dev.packager.model.Html;
import dev.packager.model.Json;
import dev.packager.model.PackagerException;
import dev.packager.model.RemoteScript;
import dev.packager.store.AtomicFiles;
import dev.packager.store.Sha256;
import dev.packager.tool.WebResources;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The page that runs a package's tests. It holds the framework and the package. */
public final class TestPage {
  private static final String PLACE = "<!-- insert -->";

  private TestPage() {}

  /** The page that runs every test. */
  public static Content of(BrowserPackage pkg) {
    return out -> of(pkg, TestModule.allOf(pkg)).writeTo(out);
  }

  static Content of(BrowserPackage pkg, List<TestModule> modules) {
    return out -> {
      String[] page = WebResources.text("test-page.html").split(PLACE);
      write(out, page[0] + "<style>" + WebResources.text("test-page.css") + "</style>" + page[1]);
      write(out, "<script type=\"application/json\" id=\"packager-tests\">");
      Html.json(json -> Json.write(input(pkg, modules), json)).writeTo(out);
      write(out, "</script>\n<script>" + Html.script(WebResources.text("test-page.js")));
      write(out, "</script>" + page[2]);
    };
  }

  /** The page that runs each of these files in a frame. */
  static Content ofVitest(
      BrowserPackage pkg, List<TestModule> modules, Map<String, Object> settings) {
    Map<String, Object> input = input(pkg, modules);
    Json.asMap(input.get("plan")).put("settings", settings);
    return out -> {
      String[] page = WebResources.text("test-page.html").split(PLACE);
      write(out, page[0] + page[1] + "<script type=\"application/json\" id=\"packager-tests\">");
      Html.json(json -> Json.write(input, json)).writeTo(out);
      write(
          out,
          "</script>\n<script type=\"text/plain\" id=\"packager-frame\">"
              + Html.script(WebResources.text("vitest-frame.js")));
      write(
          out,
          "</script>\n<script>"
              + Html.script(WebResources.text("vitest-page.js"))
              + "</script>"
              + page[2]);
    };
  }

  /** What the harness needs, in a page or in the engine. */
  static Map<String, Object> input(BrowserPackage pkg, List<TestModule> modules) {
    Object plan =
        Json.object(
            "modules", modules.stream().map(TestModule::toJson).toList(),
            "remoteScripts", RemoteScripts.of(pkg).stream().map(RemoteScript::toJson).toList());
    return Json.object("plan", plan, "pkg", pkg.json());
  }

  /** Writes the page, unless the file holds the same bytes already. */
  static void write(Content page, Path file) {
    try {
      if (!Files.isRegularFile(file) || !Sha256.of(page).equals(Sha256.of(Content.of(file)))) {
        AtomicFiles.write(file, page);
      }
    } catch (IOException e) {
      throw PackagerException.cannot("write " + file, e);
    }
  }

  private static void write(OutputStream out, String text) throws IOException {
    out.write(text.getBytes(UTF_8));
  }
}
