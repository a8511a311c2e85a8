package dev.packager.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.packager.model.Json;
import dev.packager.testing.Folders;
import dev.packager.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Constants, .env files and vite.config. */
class AppConfigTest extends AppCase {
  @Test
  void constantsComeFromTheModesFilesAndNothingElseIsPublished() {
    project.environment.putAll(Map.of("VITE_MACHINE", "machine", "TOKEN", "SECRET1"));
    project.env.put("VITE_POM", "pom");
    project.define.putAll(Map.of("__COUNT__", "3", "__NAME__", "1.0-SNAPSHOT"));
    project.library(
        "lib",
        "'main': 'index.js'",
        "index.js",
        "if (process.env.DEBUG_LIB) throw 1; module.exports = process.env.LEVEL || \"quiet\";");
    app(
"""
import lib from "lib";
const { MODE, DEV, PROD, BASE_URL, VITE_A, VITE_B, VITE_C, VITE_MACHINE, VITE_POM, HIDDEN } = import.meta.env;
if (process.env.UNSET) console.log("DEAD_IN_APP");
self.result = [MODE, DEV, PROD, BASE_URL, VITE_A, VITE_B, VITE_C, VITE_MACHINE, VITE_POM, HIDDEN, process.env.TOKEN || "/api", lib, __COUNT__ + 1, __NAME__, import.meta.hot];
""",
        ".env",
"""
VITE_A=base
VITE_B=base
VITE_C="${VITE_A}!" # comment
VITE_MACHINE=file
VITE_POM=file
HIDDEN=SECRET2
""",
        ".env.local",
"""
VITE_A=local
VITE_B=local
""",
        ".env.production",
        "VITE_B=production",
        "public/.env",
        "SECRET3");
    String rest = ",local!,machine,pom,undefined,/api,quiet,4,1.0-SNAPSHOT,";
    assertEveryWay(
        "",
        "production,false,true,/,local,production" + rest + "undefined",
        "development,true,false,/,local,local" + rest + "[object Object]");
    assertThat(outputs()).doesNotContain("SECRET");
    assertThat(Folders.list(project.site()))
        .filteredOn(path -> path.endsWith(".js"))
        .noneMatch(path -> Folders.read(project.site().resolve(path)).contains("DEAD_IN_APP"));
    assertThat(app("import secrets from \"../.env?raw\"; self.result = secrets;").failure())
        .contains(".env: this file holds secrets");
  }

  @Test
  void theConfigGivesTheRootTheFoldersTheConstantsAndTheAliases() {
    project.library("old", "'main': 'index.js'", "index.js", "module.exports = \"old\"");
    project.library("new", "'main': 'index.js'", "index.js", "module.exports = \"new\"");
    project.library("user", "'main': 'index.js'", "index.js", "module.exports = require(\"old\")");
    project.files(
        "package.json",
        "{\"version\": \"2.0.0\"}",
        "vite.config.ts",
"""
import { defineConfig, loadEnv } from "vite"; import react from "@vitejs/plugin-react"; import { VitePWA } from "vite-plugin-pwa";
import { fileURLToPath, URL } from "node:url"; import path from "path"; import { version } from "./package.json";
export default defineConfig(async ({ mode }: { mode: string }) => ({
  root: "web", publicDir: "../static", envDir: "../env", envPrefix: "APP_", plugins: [react(), VitePWA({})],
  define: { __VERSION__: JSON.stringify(version + loadEnv(mode, "env", "APP_").APP_A), global: "globalThis" },
  resolve: { alias: [{ find: "@", replacement: fileURLToPath(new URL("./shared", import.meta.url)) },
    { find: /^src(.+)/, replacement: path.resolve(process.cwd(), "web/src/$1") }, { find: "old", replacement: "new" }] },
}));
""",
        "env/.env",
"""
APP_A=a
VITE_B=SECRET
""",
        "static/dot.svg",
        DOT,
        "shared/one.ts",
        "export default 1",
        "web/src/two.ts",
        "export default 2",
        "web/index.html",
        "<script type=module src=/src/main.ts></script>",
        "web/src/main.ts",
"""
import one from "@/one"; import two from "src/two"; import old from "old"; import user from "user";
self.result = [one, two, old, user, __VERSION__, import.meta.env.APP_A, import.meta.env.VITE_B, width("/dot.svg")];
""");
    assertEveryWay("1,2,new,new,2.0.0a,a,undefined,7");
    assertThat(project.log.text())
        .contains("vite.config.ts: the plugin vite-plugin-pwa is not run")
        .doesNotContain("plugin-react");
    assertThat(outputs()).doesNotContain("SECRET");
  }

  @Test
  void aConfigSeesNeitherTheMachineNorFilesOutside() {
    Project inner =
        new Project(folder.resolve("inner"))
            .files(
                "package.json",
                "{}",
                "index.html",
                "<script type=module>self.a = [__A__, __B__, __C__]</script>");
    project.files("outside.txt", "SECRET");
    inner.environment.put("TOKEN", "SECRET");
    inner.files(
        "vite.config.js",
"""
import fs from "node:fs";
export default { define: { __A__: JSON.stringify(process.env.TOKEN ?? "none"), __B__: fs.existsSync("../outside.txt"), __C__: JSON.stringify(typeof fetch) } };
""");
    assertThat(Json.text(inner.build().distribution()))
        .contains("none", "false", "undefined")
        .doesNotContain("SECRET");
    assertThat(inner.log.text()).contains("it reads the variable TOKEN, which is unset here");
  }

  @Test
  void aConfigThatCannotBeHonouredFailsWithTheWayOut() {
    assertThat(app("", "vite.config.js", "export default {").failure())
        .contains("vite.config.js:1:");
    assertThat(app("", "vite.config.js", "throw Error(\"no\")").failure())
        .contains("vite.config.js: running it failed", "no");
    assertThat(
            app(
                    "",
                    "vite.config.js",
                    "import { execSync } from \"child_process\"; export default { define: { __HASH__: JSON.stringify(execSync(\"git\").toString()) } }")
                .failure())
        .contains("vite.config.js:", "<define>");
    assertThat(
            app(
                    "",
                    ".env",
                    "KEY=SECRET",
                    "vite.config.js",
                    "import { loadEnv } from \"vite\"; export default { define: { __KEY__: JSON.stringify(loadEnv(\"production\", \".\", \"\").KEY) } }")
                .failure())
        .contains("would publish KEY");
    assertThat(app("", "vite.config.js", "export default { publicDir: \".\" }").failure())
        .contains("holds the project itself");
    assertThat(
            app(
                    "",
                    "vite.config.js",
                    "export default { build: { lib: { entry: \"src/main.ts\" } } }")
                .failure())
        .contains("this config builds a library");
  }

  @ParameterizedTest
  @CsvSource({"vite-plugin-solid, Solid", "@angular/core, Angular", "next, Next.js"})
  void aFrameworkWithItsOwnCompilerIsNamed(String library, String name) {
    assertThat(app("").manifest("'dependencies': {'" + library + "': '1'}").failure())
        .contains("package.json: this is an app in " + name, "leave <builder> on auto");
  }

  @Test
  void aConfigKnowsItsEnvironmentAndMayAwait() {
    app(
"""
const { PKG } = import.meta.env; self.result = [__ENV__, PKG, process
  .env
  .UNSET];
""",
        "vite.config.js",
"""
const plugins = [(await import("vite-plugin-late")).late()];
export default { plugins, esbuild: { keepNames: true }, define: { __ENV__: JSON.stringify(process.env.NODE_ENV), "import.meta.env.PKG": '"p"' } };
""");
    assertEveryWay("", "production,p,undefined", "development,p,undefined");
    assertThat(project.log.text())
        .contains(
            "the plugin vite-plugin-late is not run",
            "the option esbuild.keepNames is not applied");
  }

  @Test
  void aHiddenVariableIsFollowedIntoADefineAndNotMistakenForALiteral() {
    project.environment.put("OF_CI", "SECRET");
    String start =
        "import { loadEnv } from 'vite'; const env = loadEnv('production', '.', ''); export default { define: ";
    app(
        "self.result = [__PORT__, process.env.PW, process.env.VITE_A];",
        ".env",
"""
PW=SECRET
PORT=3000
VITE_A=a
""");
    project.files(
        "vite.config.js",
        start
            + "{ __PORT__: JSON.stringify('3000'), __CI__: JSON.stringify(env.OF_CI), 'process.env': env } }");
    assertEveryWay("3000,undefined,a");
    assertThat(project.log.text())
        .contains(
            "leaves out the variables that are not public: PW, PORT",
            "it reads the variable OF_CI");
    assertThat(outputs()).doesNotContain("SECRET");
    assertThat(
            project
                .files("vite.config.js", start + "{ DB: JSON.stringify(`pg://u:${env.PW}@h`) } }")
                .failure())
        .contains("DB would publish PW");
  }

  @Test
  void optionsThatWouldChangeAnImportOrASheetAreRefused() {
    assertThat(
            app(
                    "",
                    "vite.config.js",
                    "import svgr from \"vite-plugin-svgr\"; export default { plugins: [svgr({ include: \"**/*.svg\" })] }")
                .failure())
        .contains("Add ?react");
    assertThat(
            app(
                    "import \"./a.css\"",
                    "vite.config.js",
                    "export default {}",
                    "src/a.css",
                    "@custom-media --small (width < 1px);")
                .failure())
        .contains("a.css:1:1: browsers do not support this CSS rule");
    assertThat(
            app("", "package.json", "{\"postcss\": {\"plugins\": {\"postcss-pxtorem\": {}}}}")
                .failure())
        .contains("package.json: the PostCSS plugin postcss-pxtorem");
  }
}
