package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.BrowserPackage;
import dev.packager.model.Json;
import dev.packager.model.Position;
import dev.packager.model.SourceMap;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import dev.packager.testing.RealLibraries;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToolsInStandardLayoutTest extends BrowserCase {
  @Test
  void allFourWorkAndADependentNeedsNoneOfThem(@TempDir Path other) {
    RealLibraries.in(project, "'vue': '3.5.48', 'svelte': '5.61.1'")
        .sources(
            "main.ts",
            """

            import "./app.css"; import "./page.scss"; import { createApp } from "vue"; import { mount } from "svelte";
            import A from "./A.vue"; import B from "./B.svelte";
            createApp(A).mount(document.body.appendChild(document.createElement("div"))); mount(B, { target: document.body });
            const css = (name: string) => getComputedStyle(document.querySelector(name));
            self.result = [css("a").top, css("a").marginTop, css("a").color, css("b").top, css("b").left].join();
            """,
            "app.css",
            "@import 'tailwindcss'; @import './link.css'; @theme { --color-brand: #010203 }",
            "link.css",
            "a { @apply text-brand }",
            "page.scss",
            "$left: 3px; @import 'needs-left';",
            "_needs-left.scss",
            "b { left: $left }",
            "page.css",
            "/* Committed beside it. */",
            "A.vue",
            "<template><a class='mt-1' :class='$style.a' /></template>\n<script setup>\nconst markInVue = Date.now(); self.mark = markInVue;\n</script><style module>.a { top: 1px }</style>",
            "A.ts",
            "",
            "Unused.vue",
            "<broken",
            "B.svelte",
            "<b></b>\n<script>\nself.markInSvelte = 1;\n</script><style>b { top: 2px }</style>");
    String expected = "1px,4px,rgb(1, 2, 3),2px,3px";
    assertResultEveryWay(expected);
    assertThat(project.log.text()).doesNotContain("needs Tailwind");
    assertThat(originOf("self.mark=")).endsWith("src/main/web/A.vue:3");
    assertThat(originOf("self.markInSvelte")).endsWith("src/main/web/B.svelte:3");
    BrowserPackage pkg = project.build();
    assertThat(Project.content(pkg.distribution(), "page")).contains("Committed");

    Project dependent =
        new Project(other)
            .dependsOn("widgets", pkg.json(), false)
            .sources("main.js", "require('widgets')");
    dependent.offline = true;
    dependent.withEmptyCache(other.resolve(".cache")).build();
    assertThat(result(chromium.open(dependent.singleFile().toUri().toString())))
        .isEqualTo(expected);
  }

  /** The file and line that the optimized script's map gives for some code. */
  private String originOf(String code) {
    String path =
        Folders.list(project.site()).stream()
            .filter(each -> each.matches("assets/main-.*\\.js"))
            .findFirst()
            .orElseThrow();
    String script = Folders.read(project.site().resolve(path));
    try {
      Map<String, Object> map =
          Json.asMap(Json.parse(Folders.read(project.site().resolve(path + ".map"))));
      SourceMap.Segment segment =
          SourceMap.parse((String) map.get("mappings"))
              .near(Position.of(script, script.indexOf(code)));
      return Json.asList(map.get("sources")).get(segment.source())
          + ":"
          + (segment.original().line() + 1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
