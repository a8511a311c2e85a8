// Runs an app's config files, and gives Packager what it takes from them, as JSON.
import path from "path-browserify";
import { defines } from "./defines";
import { readEnvFiles, withPrefix } from "./env";
import { absolute, isInProject, origin, type Request } from "./host";
import { keys } from "./keys";
import { prepare } from "./modules";
import { type ProxyOptions, proxyRoutes } from "./proxy";
import { type TestConfig, testOptions } from "./tests";
import { asStandIn } from "./stand-in";
import { type SassOptions, sassOptions, tailwindOptions, vueFlags, vueOptions } from "./tools";

type Inputs = string | string[] | Record<string, string>;
interface BundlerOptions {
  input?: Inputs;
  output?: Output | Output[];
}
type Output = Partial<Record<"entryFileNames" | "chunkFileNames" | "assetFileNames", unknown>>;
interface Alias {
  find: string | RegExp;
  replacement: string;
}
interface PluginOptions {
  jsxImportSource?: string;
  jsxRuntime?: string;
  include?: unknown;
  exportAsDefault?: boolean;
  svgrOptions?: { exportType?: string };
  reactAliasesEnabled?: boolean;
  autoImport?: unknown;
  template?: { transformAssetUrls?: unknown };
  babel?: { plugins?: unknown[] };
  plugins?: unknown[];
}
interface Plugin {
  name: string;
  options: PluginOptions;
  /** What it was called with, of any type. */
  argument?: unknown;
}
interface ViteConfig {
  root?: string;
  mode?: string;
  base?: string;
  input?: Inputs;
  publicDir?: string | false;
  envDir?: string | false;
  envPrefix?: string | string[];
  define?: Record<string, unknown>;
  plugins?: unknown;
  resolve?: {
    alias?: Alias[] | Record<string, string>;
    dedupe?: string[];
  };
  css?: {
    preprocessorOptions?: { scss?: SassOptions; sass?: SassOptions };
    postcss?: { plugins?: unknown };
    modules?: { localsConvention?: unknown };
  };
  esbuild?: {
    jsxFactory?: string;
    jsxFragment?: string;
    jsxImportSource?: string;
    jsxInject?: string;
  };
  build?: {
    lib?: unknown;
    outDir?: string;
    assetsDir?: string;
    manifest?: boolean | string;
    copyPublicDir?: boolean;
    rollupOptions?: BundlerOptions;
    rolldownOptions?: BundlerOptions;
  };
  server?: { proxy?: Record<string, string | ProxyOptions> };
  test?: TestConfig;
}

async function run(
  code: string | undefined,
  require: unknown,
  argument: unknown,
): Promise<unknown> {
  const module: { exports: { default?: unknown } } = { exports: {} };
  Function("module", "exports", "require", code ?? "")(module, module.exports, require);
  const exports = await module.exports;
  const config = await (exports.default ?? exports);
  return typeof config == "function" ? config(argument) : config;
}

let isServing = false;

async function plugins(value: unknown): Promise<Plugin[]> {
  const plugin = await value;
  const known = asStandIn(plugin);
  if (known) {
    const argument = known.options;
    return [{ name: known.module, options: { ...(argument as PluginOptions) }, argument }];
  }
  if (Array.isArray(plugin)) return (await Promise.all(plugin.map(plugins))).flat();
  const { name, postcssPlugin, apply } = (plugin || {}) as Record<string, unknown>;
  if (!plugin || apply == (isServing ? "build" : "serve")) return [];
  const own = typeof plugin == "string" ? plugin : (postcssPlugin ?? name ?? "(unnamed)");
  return [{ name: asStandIn(own)?.module ?? String(own), options: {} }];
}

/** Babel and PostCSS list a plugin alone, or in a pair with its options; PostCSS also by a key. */
async function listed(list: unknown): Promise<Plugin[]> {
  const pairs = Array.isArray(list)
    ? list.map((plugin: unknown) => [plugin].flat())
    : Object.entries(list ?? {}).filter(([, options]) => options !== false);
  const found = pairs.map(async ([plugin, options]) =>
    (await plugins(plugin)).map((each) => ({ ...each, argument: options ?? each.argument })),
  );
  return (await Promise.all(found)).flat();
}

const pluginNames = async (list: unknown) => (await listed(list)).map(({ name }) => name);

function alias({ find, replacement }: Alias, root: string) {
  const text = String(replacement);
  // Vite tries an absolute path from the root too, so "/src" is the app's own.
  const file = isInProject(text) ? text : text.startsWith("/") ? root + text : undefined;
  return {
    find: typeof find == "string" ? find : (find.ignoreCase ? "(?i)" : "") + find.source,
    isPattern: typeof find != "string",
    replacement: file ? (origin(file) || ".") + (file.endsWith("/") ? "/" : "") : text,
    isPath: !!file,
  };
}

/** What a plugin was given, but for the plugins inside it, which are listed apart. */
function pluginKeys({ options }: Plugin): string[] {
  const { babel, template } = options;
  const own = { ...options, plugins: undefined, babel: { ...babel, plugins: undefined } };
  return [
    ...keys(own, /^(compilerOptions|template\.compilerOptions)$/),
    ...(asStandIn(template?.transformAssetUrls) ? ["transformAssetUrls"] : []),
  ];
}

/** Whether SVGR is told to make a component the default export of a plain import. */
function takesPlainImports({ include, exportAsDefault, svgrOptions }: PluginOptions): boolean {
  return (
    !!exportAsDefault ||
    (!!include && !String(include).includes("?") && svgrOptions?.exportType != "named")
  );
}

async function configure(json: string): Promise<string> {
  const request = JSON.parse(json) as Request;
  const { command } = request;
  isServing = command == "serve" && !request.isTesting;
  const withheld = new Set<string>();
  const require = prepare(request, withheld);
  const runVite = async (modules: unknown) =>
    ((await run(request.vite, modules, {
      mode: request.mode,
      command,
      isSsrBuild: false,
      isPreview: false,
    })) ?? {}) as ViteConfig;
  const given = await runVite(require);
  const madeBy = asStandIn(given)?.module;
  const config = madeBy ? {} : given;
  const mode = (request.takesMode && config.mode) || request.mode;
  const postcss = (await run(request.postcss, require, { env: mode })) as { plugins?: unknown };

  const root = path.resolve(absolute(request.folder), config.root ?? "");
  const inRoot = (file: string) => origin(path.resolve(root, file));
  const files =
    config.envDir === false
      ? {}
      : readEnvFiles(request, path.resolve(root, config.envDir ?? ""), mode);
  const prefixes = [config.envPrefix ?? "VITE_"].flat();
  if (prefixes.includes("")) throw Error("an empty envPrefix would publish every variable");
  const meta = withPrefix(request, files, prefixes);
  const process = withPrefix(request, files, ["REACT_APP_"]);
  const shown = new Set([...Object.values(meta), ...Object.values(process), mode, "production"]);
  const hidden = Object.fromEntries(
    Object.entries(files).filter(([name, value]) => !(name in request.env) && !shown.has(value)),
  );
  const isTraced = config.define && Object.keys(hidden).length;
  const traced = isTraced
    ? await runVite(prepare(request, new Set(), hidden)).catch(() => undefined)
    : undefined;
  const test = request.isTesting ? config.test : undefined;
  Object.assign(meta, test?.env);
  Object.assign(process, test?.env);
  const aliases = [test?.alias ?? [], config.resolve?.alias ?? []].flatMap((list) =>
    Array.isArray(list)
      ? list
      : Object.entries(list).map(([find, replacement]) => ({ find, replacement })),
  );
  const { build = {} } = config;
  const bundler = { ...build.rollupOptions, ...build.rolldownOptions };
  const inputs = config.input ?? bundler.input ?? [];
  const named =
    typeof inputs == "string" || Array.isArray(inputs)
      ? [inputs].flat().map((file) => [undefined, file] as const)
      : Object.entries(inputs);
  // Rollup looks in the folder of package.json too.
  const input = (file: string) => {
    const places = [
      inRoot(isInProject(file) ? file : file.replace(/^\//, "")),
      origin(path.resolve(absolute(request.folder), file)),
    ];
    return { file: places[0], other: places[1] };
  };
  const { entryFileNames, chunkFileNames, assetFileNames } = [bundler.output].flat()[0] ?? {};
  const used = await plugins(config.plugins);
  const postcssPlugins = await listed((config.css?.postcss ?? postcss)?.plugins);
  const argumentOf = (name: string) =>
    [...used, ...postcssPlugins].find((plugin) => plugin.name == name)?.argument;
  const { scss, sass } = config.css?.preprocessorOptions ?? {};
  const folder = absolute(request.folder);
  return JSON.stringify({
    root: origin(root),
    mode,
    nodeEnv: files.NODE_ENV,
    madeBy,
    base: config.base ?? (request.isCreateReactApp ? files.PUBLIC_URL : undefined),
    publicDir:
      config.publicDir === false || build.copyPublicDir === false
        ? false
        : inRoot(config.publicDir ?? "public"),
    inputs: named.map(([name, file]) => ({ name, ...input(file) })),
    outDir: build.outDir && inRoot(build.outDir),
    assetsDir: build.assetsDir,
    manifest: build.manifest,
    entryFileNames,
    chunkFileNames,
    assetFileNames,
    isLibrary: !!config.build?.lib,
    meta,
    process,
    ...defines(
      { ...config.define, ...vueFlags(argumentOf("@vitejs/plugin-vue")) },
      traced?.define ?? {},
      hidden,
    ),
    keys: keys(
      config,
      /^(define|plugins|server|preview|test|resolve\.alias|css\.postcss)$|additionalData$/,
    ),
    withheld: [...withheld].sort(),
    dedupe: config.resolve?.dedupe,
    aliases: aliases.map((each) => alias(each, root)),
    plugins: await Promise.all(
      used.map(async ({ name, options }) => ({
        name,
        keys: pluginKeys({ name, options }),
        jsxImportSource: options.jsxImportSource,
        jsxRuntime: options.jsxRuntime,
        takesPlainImports: name == "vite-plugin-svgr" && takesPlainImports(options),
        reactAliasesEnabled: options.reactAliasesEnabled,
        autoImport: options.autoImport,
        inside: await pluginNames(options.babel?.plugins ?? options.plugins),
      })),
    ),
    postcss: postcssPlugins.map(({ name }) => name),
    camelCase: !!config.css?.modules?.localsConvention,
    jsx: { ...config.esbuild },
    tools: {
      scss: await sassOptions(scss, folder, files.SASS_PATH),
      sass: await sassOptions(sass, folder, files.SASS_PATH),
      vue: vueOptions(argumentOf("@vitejs/plugin-vue")),
      svelte: {
        compilerOptions: Object(argumentOf("@sveltejs/vite-plugin-svelte")).compilerOptions,
      },
      tailwind: tailwindOptions(argumentOf("tailwindcss"), folder),
    },
    proxy: proxyRoutes(config.server?.proxy),
    tests: testOptions(test, (file) =>
      /^[./]|\.[cm]?[jt]sx?$/.test(file) ? "./" + inRoot(file) : file,
    ),
  });
}

Object.assign(globalThis, { configure });
