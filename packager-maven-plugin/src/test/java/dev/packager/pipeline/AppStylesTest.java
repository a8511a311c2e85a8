package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** What an app's style sheets may take for granted. */
class AppStylesTest extends AppCase {
  @Test
  void aCssModuleGivesClassesThatApplyAndDoNotClash() {
    project.library(
        "lib",
        "'type': 'module'",
        "index.js",
        "import s from \"./l.module.css\"; export default s.card;",
        "l.module.css",
        ".card { order: 9 }");
    app(
"""
import s, { title } from "./card.module.css"; import other from "./other/card.module.css"; import theirs from "lib";
self.result = [styled(s.card, "order"), styled(other.card, "order"), styled("card", "order"), styled(title, "order"), styled(title, "zIndex"), styled(title, "flexGrow"),
  styled("all", "order"), backdrop(s["with-image"]), styled(theirs, "order"), import("./late.module.css").then((late) => styled(late.default.card, "order"))];
""",
        "src/card.module.css",
"""
.card { order: 1 } :global(.all) { order: 3 } .with-image { background: url(./big.svg) }
.title { composes: card; composes: high from "./other/card.module.css"; composes: wide from "./plain.css" }
""",
        "src/other/card.module.css",
        ".card { order: 2 } .high { z-index: 5 }",
        "src/plain.css",
        ".wide { flex-grow: 6 }",
        "src/late.module.css",
        ".card { order: 8 }",
        "src/big.svg",
        BANNER);
    assertEveryWay("1,2,0,1,5,6,3,9,9,8");
    assertThat(project.log.text()).doesNotContain("cannot", "warning");
    assertThat(
            app("import \"./card.module.css\"", "src/card.module.css", "@value gap: 1px;")
                .failure())
        .contains("card.module.css:1:1: @value");
  }

  @Test
  void everyImportAppliesASheetUnlessItAsksForTheText() {
    app(
"""
import * as a from "./a.css"; import text from "./b.css?inline"; import url from "./b.css?url";
self.result = [styled("a", "order"), styled("b", "order"), text.includes("order"), fetch(url).then((reply) => reply.text()), import("./c.css").then(() => styled("c", "order"))];
""",
        "src/a.css",
        ".a { order: 1 }",
        "src/b.css",
        ".b { order: 2 }",
        "src/c.css",
        ".c { order: 3 }");
    assertEveryWay("1,0,true,.b { order: 2 },3");
  }

  @Test
  void aSheetFindsItsImagesAfterARouterHasMovedThePage() {
    app(
"""
import "./first.css";
history.pushState(null, "", "users/7/");
self.result = import("./late").then((late) => Promise.all([...["first", "near", "root", "public", "set", "aliased"].map(backdrop), width(late.url)]));
""",
        "src/late.ts",
        "import \"./late.css\"; export { default as url } from \"./big.svg\";",
        "src/first.css",
        ".first { background: url(/dot.svg) }",
        "src/late.css",
"""
.near { background: url(./big.svg) } .root { background: url("/src/big.svg") } .public { background: url(/dot.svg) }
.set { background: image-set("./big.svg" 1x type("image/svg+xml"), url(big.svg) 2x); content: "./text.svg" } .aliased { background: url(@/big.svg) }
""",
        "src/big.svg",
        BANNER,
        "public/dot.svg",
        DOT);
    project.aliases.put("@", "./src");
    for (String base : List.of("/", "./")) {
      project.basePath = base;
      assertEveryWay("7,9,9,7,9,9,9");
    }
    assertThat(project.log.text()).doesNotContain("cannot", "warning");
  }

  @Test
  void layersKeepTheirOrderWhenAnImportMovesUp() {
    app(
"""
import "./a.css";
self.result = new Promise((done) => { const look = () => styled("a", "zIndex") == 5 ? done(styled("a", "order")) : setTimeout(look, 20); look(); });
""",
        "src/base.css",
        ".a { order: 1 }",
        "public/theme.css",
        ".a { order: 2; z-index: 5 }");
    for (String statement : List.of("@layer base, theme;", "")) {
      project.files(
          "src/a.css",
          statement + " @import './base.css' layer(base); @import '/theme.css' layer(theme);");
      assertEveryWay("2");
    }
  }

  @Test
  void aSheetThatWouldNotWorkIsRefused() {
    assertThat(
            app(
                    "import \"./a.css\"",
                    "src/a.css",
"""
/* @tailwind */
@tailwind base;
""")
                .failure())
        .contains("src/a.css:2:1: this needs Tailwind CSS");
    assertThat(app("import \"./a.css\"", "src/a.css", "@import \"./gone.css\";").failure())
        .contains("src/a.css:1:", "cannot find \"./gone.css\"");
    assertThat(
            app("import \"./a.css\"", "src/a.css", "@import \"./b.less\";", "src/b.less", "")
                .failure())
        .contains("cannot compile \"./b.less\"");
    assertThat(
            app(
                    "",
                    "postcss.config.cjs",
                    "module.exports = { plugins: { autoprefixer: {}, \"postcss-simple-vars\": {} } }")
                .failure())
        .contains("postcss.config.cjs: the PostCSS plugin postcss-simple-vars changes");
  }

  @Test
  void manyScriptsBetweenManyCssModulesBuild() {
    StringBuilder main = new StringBuilder("let count = 0;\n");
    for (int i = 0; i < 60; i++) {
      project.files("src/s" + i + ".ts", "export enum E { one = 1 }");
      project.files("src/s" + i + ".module.css", ".a { color: red }");
      main.append(
          "import { E as e# } from './s#'; import c# from './s#.module.css'; if (c#.a) count += e#.one;\n"
              .replace("#", String.valueOf(i)));
    }
    app(main + "self.result = count;");
    assertThat(built(true, "")).isEqualTo("60");
  }
}
