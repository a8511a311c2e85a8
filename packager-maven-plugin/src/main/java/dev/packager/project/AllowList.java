package dev.packager.project;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a project may ask of our own builder. Whatever else it asks for sends the job to its own
 * tools. The manual repeats this table, and {@code ScriptsTest} holds it to that.
 *
 * <p>A star stands for any text. A key also allows the keys below it and any value, unless it is
 * given with its values, as {@code key=a|b}.
 */
public enum AllowList {
  BUILD_STEP(
      "a step of the build",
      "vite build, react-scripts build, tsc",
      "echo, rimraf, rm, husky, simple-git-hooks, lefthook, is-ci, only-allow"),
  CHECK_STEP(
      "a step that only checks",
      "",
      "tsc, tsgo, vue-tsc, svelte-check, eslint, oxlint, stylelint, biome, prettier"),
  TEST_STEP("a step of the tests", "vitest, jest, react-scripts test", "echo"),
  END_TO_END_STEP(
      "a step that needs a running server",
      "",
      "playwright test, cypress, nightwatch, wdio, ng e2e, vue-cli-service test:e2e, start-server-and-test"),
  BUILD_FLAG(
      "a flag of the build",
      "--mode, -m, --base",
      "--outDir, --emptyOutDir, --sourcemap, --logLevel, -l, --clearScreen, --openssl-legacy-provider, --max-old-space-size, --max_old_space_size"),
  TSC_FLAG("a flag of tsc", "-b, --build", "--noEmit, --force, --pretty, --incremental"),
  TEST_FLAG(
      "a flag of the tests",
      "run, --run, --globals, --mode",
      "watch, --watch, --watchAll, --no-watch, --ci, --passWithNoTests, --silent, --verbose, --runInBand, --maxWorkers, --env=jsdom, --environment=jsdom|happy-dom, --dom, --reporter=default|verbose|dot"),
  VARIABLE(
      "a variable of a step",
      "VITE_*, REACT_APP_*, NODE_ENV, PUBLIC_URL",
      "CI, NODE_OPTIONS, BUILD_PATH, GENERATE_SOURCEMAP, DISABLE_ESLINT_PLUGIN, SKIP_PREFLIGHT_CHECK, FORCE_COLOR, NO_COLOR"),
  PLUGIN(
      "a Vite plugin",
      "@vitejs/plugin-react, @vitejs/plugin-react-swc, @vitejs/plugin-react-oxc, @vitejs/plugin-react-refresh, @preact/preset-vite, @vitejs/plugin-vue, @vitejs/plugin-vue-jsx, @sveltejs/vite-plugin-svelte, @tailwindcss/vite, vite-tsconfig-paths, vite-jsconfig-paths, vite-plugin-svgr, @wim.deblauwe/vite-plugin-spring-boot",
      "vite, vitest, vitest/*, @vitejs/plugin-basic-ssl, vite-plugin-mkcert, vite-plugin-inspect, vite-plugin-vue-devtools, vite-plugin-vue-inspector, vite-plugin-devtools-json, vite-plugin-restart, vite-plugin-full-reload, vite-plugin-top-level-await, rollup-plugin-visualizer, rollup-plugin-analyzer, vite-bundle-analyzer, vite-bundle-visualizer, lovable-tagger"),
  PLUGIN_OPTION(
      "an option of a plugin whose job we do",
      "jsxRuntime, jsxImportSource, reactAliasesEnabled, include, exportAsDefault, svgrOptions.exportType, svgrOptions.ref=true, template.compilerOptions, template.transformAssetUrls, script, features, customElement, compilerOptions",
      "exclude, fastRefresh, devTarget, devToolsEnabled, prefreshEnabled, hot, inspector, verbose, svgrOptions.svgo=false"),
  POSTCSS_PLUGIN(
      "a PostCSS plugin",
      "tailwindcss, tailwindcss/nesting, @tailwindcss/postcss, @tailwindcss/nesting, autoprefixer, postcss-import, postcss-url, postcss-nesting, postcss-preset-env",
      "cssnano, postcss-csso, postcss-discard-comments, postcss-flexbugs-fixes, postcss-reporter, internal:charset-removal"),
  CONFIG_KEY(
      "a key of vite.config",
      "root, base, mode, input, publicDir, envDir, envPrefix, define, plugins, resolve.alias, resolve.dedupe, resolve.tsconfigPaths, resolve.extensions=.mjs|.js|.mts|.ts|.jsx|.tsx|.json|.vue|.svelte, resolve.conditions=browser|module|import|default|development*|production, css.postcss, css.modules.localsConvention, css.preprocessorOptions.s*ss.additionalData, css.preprocessorOptions.s*ss.loadPaths, css.preprocessorOptions.s*ss.includePaths, css.preprocessorOptions.s*ss.silenceDeprecations, esbuild.jsx=automatic, esbuild.jsxFactory, esbuild.jsxFragment, esbuild.jsxImportSource, esbuild.loader=jsx|tsx, esbuild.include, build.roll*Options.input, build.roll*Options.output.entryFileNames=*, build.roll*Options.output.chunkFileNames=*, build.roll*Options.output.assetFileNames=*, build.assetsDir, build.manifest, build.copyPublicDir, build.target=esnext|es2022|es2023|es2024|es2025|baseline-widely-available, build.minify=true|esbuild|oxc|terser",
      "server, preview, test, optimizeDeps, cacheDir, logLevel, customLogger, clearScreen, appType, worker.format, css.devSourcemap, css.preprocessorOptions.s*ss.api, css.preprocessorOptions.s*ss.quietDeps, esbuild.logOverride, build.outDir, build.emptyOutDir, build.sourcemap, build.reportCompressedSize, build.chunkSizeWarningLimit, build.commonjsOptions, build.roll*Options.onwarn, build.roll*Options.onLog"),
  TEST_KEY(
      "a key under test",
      "include, exclude, setupFiles, alias, env, globals, testTimeout, hookTimeout, retry, clearMocks, mockReset, restoreMocks, unstubGlobals, unstubEnvs, expect",
      "environment=jsdom|happy-dom, css, watch, open, silent, name, passWithNoTests, pool, poolOptions, maxWorkers, minWorkers, fileParallelism, deps, server, reporters=default|verbose|dot, coverage (unless it is enabled)"),
  JEST_KEY(
      "a key under jest in package.json",
      "setupFiles, setupFilesAfterEnv, resetMocks, clearMocks, restoreMocks, testTimeout",
      "testEnvironment, preset, transform, transformIgnorePatterns, moduleFileExtensions, watchPlugins, verbose, collectCoverageFrom, coverageDirectory, coveragePathIgnorePatterns, coverageReporters, coverageThreshold");

  final String title;

  /** What we do. */
  @SuppressWarnings("ImmutableEnumChecker")
  final List<String> done;

  /** What cannot change the result. */
  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> harmless;

  AllowList(String title, String done, String harmless) {
    this.title = title;
    this.done = done.isEmpty() ? List.of() : List.of(done.split(", "));
    this.harmless = List.of(harmless.split(", "));
  }

  boolean does(String name) {
    return done.stream().anyMatch(entry -> fits(entry, name));
  }

  boolean allows(String name) {
    return does(name) || harmless.stream().anyMatch(entry -> fits(entry, name));
  }

  /** The entry that we do and that the step runs, or null. */
  @Nullable String doneBy(Step step) {
    return done.stream().filter(step::runs).findFirst().orElse(null);
  }

  public boolean isHarmless(Step step) {
    return harmless.stream().anyMatch(step::runs);
  }

  public List<String> harmless() {
    return harmless;
  }

  private static boolean fits(String entry, String name) {
    String[] parts = entry.replaceFirst(" \\(.*", "").split("=", 2);
    if (!name.startsWith(parts[0].replaceFirst("\\*.*", ""))) {
      return false;
    }
    String key = parts[0].replace(".", "\\.").replace("*", "[^.=]*");
    return name.matches(
        parts.length == 1
            ? key + "(?s:[.=].*)?"
            : key + "=(" + parts[1].replace(".", "\\.").replace("*", ".*") + ")");
  }
}
