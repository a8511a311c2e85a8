// Runs Svelte's compiler, with the options and the preprocessors of svelte.config.js.
import { decode } from "@jridgewell/sourcemap-codec";
import { isFile, isInLibrary, digest, stripTypes } from "../node/host";
import { load, loadDefault, replaced } from "../node/require";
import {
  blank,
  type Block,
  expose,
  fail,
  joinMappings,
  type Problem,
  type Request,
} from "./protocol";

interface SvelteRequest extends Request {
  options: { compilerOptions?: object };
  /** What the style block has been compiled to; absent if it is to stay as written. */
  css?: string;
  /** From the text of a module to its file, which had types. */
  mappings?: string;
}

interface Message {
  message: string;
  code?: string;
  start?: { line: number; column: number };
}

interface Output {
  code: string;
  map?: { mappings: string };
}

interface Tag {
  content: string;
  attributes: Record<string, string | boolean | undefined>;
}

interface Compiler {
  VERSION: string;
  preprocess(text: string, preprocessors: object[], options: object): Promise<Output>;
  compile(text: string, options: object): { js: Output; css?: Output; warnings: Message[] };
  compileModule(text: string, options: object): { js: Output; warnings: Message[] };
}

interface Config {
  compilerOptions?: { customElement?: boolean; css?: unknown };
  preprocess?: Preprocessor | Preprocessor[];
  onwarn?: (warning: Message, report: (warning: Message) => void) => void;
}

interface Preprocessor {
  stripsTypes?: boolean;
  /** Whether what a style block imports is scoped with it. */
  scopesImports?: boolean;
  /** The options of svelte-preprocess. */
  all?: Record<string, { prependData?: string } | undefined>;
}

// We do the work of these two ourselves.
const preprocessAll = (all = {}): Preprocessor => ({ stripsTypes: true, all });
replaced.set(
  "svelte-preprocess",
  Object.assign(preprocessAll, { sveltePreprocess: preprocessAll }),
);
replaced.set("@sveltejs/vite-plugin-svelte", {
  vitePreprocess: (options?: { script?: boolean; style?: unknown }) => ({
    stripsTypes: options?.script,
    scopesImports: options?.style !== false,
  }),
});

/** A library's components do without the project's config. */
function configOf(request: SvelteRequest): Config {
  if (isInLibrary(request.path)) return {};
  const file = ["js", "ts", "mjs", "mts", "cjs"]
    .map((extension) => `${request.root}/svelte.config.${extension}`)
    .find(isFile);
  const config = file ? loadDefault<Config>(file) : {};
  return {
    ...config,
    compilerOptions: { ...config.compilerOptions, ...request.options.compilerOptions },
  };
}

function explain({ message, start }: Message, request: SvelteRequest): Problem {
  const segments = (start && decode(request.mappings ?? "")[start.line - 1]) ?? [];
  const [, , line, column] = segments.filter(([at]) => at <= start!.column).pop() ?? [];
  return {
    message: message.replace(/\nhttps:\S+$/, ""),
    remedy: /\n(https:\S+)$/.exec(message)?.[1]?.replace(/^/, "See "),
    line: line == undefined ? start?.line : line + 1,
    column: start && (column ?? start.column) + 1,
  };
}

function warningsOf(request: SvelteRequest, config: Config, all: Message[]): Problem[] {
  const kept: Message[] = [];
  const report = (warning: Message) => void kept.push(warning);
  for (const warning of isInLibrary(request.path) ? [] : all)
    (config.onwarn ?? report)(warning, report);
  return kept.map((warning) => explain(warning, request));
}

const above = (request: Request, content: string) =>
  blank(request.text.slice(0, Math.max(0, request.text.indexOf(content))));

async function style(request: SvelteRequest) {
  const theirs = [configOf(request).preprocess ?? []].flat();
  const all = theirs.find((each) => each.all)?.all;
  const blocks: Block[] = [];
  const note = ({ content, attributes }: Tag) => {
    const lang = String(attributes.lang ?? attributes.type ?? "css").replace("text/", "");
    const src = all && typeof attributes.src == "string" ? attributes.src : undefined;
    if (all && attributes.global) refuse("<style global>", "Put the rules in :global { … }.");
    blocks.push({
      text: above(request, content) + content,
      lang,
      src,
      prelude: all?.[lang]?.prependData,
    });
  };
  const script = ({ attributes }: Tag) =>
    void (all && attributes.src && refuse("<script src>", "Move the code into the component."));
  if (all?.replace) refuse("the option replace", "Use Vite's define.");
  await load<Compiler>(request.compiler).preprocess(request.text, [{ style: note, script }], {
    filename: request.path,
  });
  // Any other is an element of the markup, which only the preprocessor takes for a block.
  const block = blocks.find(({ lang, src }) => src ?? lang != "css") ?? blocks.at(-1);
  return { ...block, scopesImports: theirs.some((each) => each.scopesImports) };
}

const refuse = (feature: string, remedy: string) =>
  fail({
    message: `${feature} needs svelte-preprocess, which Packager does not run`,
    remedy,
    isUnsupported: true,
  });

async function component(request: SvelteRequest) {
  const compiler = load<Compiler>(request.compiler);
  const config = configOf(request);
  const theirs = [config.preprocess ?? []].flat();
  const isOld = parseInt(compiler.VERSION) < 5;
  const isHot = request.nodeEnv == "development" && !isInLibrary(request.path);
  const stripsTypes = isOld || theirs.some((each) => each.stripsTypes);
  const { text: written } = await style(request);
  const ours = {
    script({ content, attributes }: Tag) {
      if (!stripsTypes || !/^(ts|typescript)$/.test(String(attributes.lang))) return;
      const [code, mappings] = stripTypes(above(request, content) + content);
      const shift = above(request, content).length;
      // The markup below keeps its lines.
      const lost = blank(content).slice(blank(code).length);
      return { code: code + lost, map: mapOf(request, mappings, shift) };
    },
    style: ({ content }: Tag) =>
      request.css != undefined && above(request, content) + content == written
        ? { code: onLinesOf(content, request.css) }
        : undefined,
  };
  const source = await compiler.preprocess(request.text, [...theirs, ours], {
    filename: request.path,
  });
  const { js, css, warnings } = compiler.compile(source.code, {
    dev: request.nodeEnv != "production",
    css: "external",
    // With the text in it, so that two packages on one page do not share it.
    cssHash: () => "svelte-" + digest(request.name + (isHot ? "" : request.text)).slice(0, 7),
    ...(isHot && !isOld && { hmr: true }),
    ...config.compilerOptions,
    filename: request.name,
    sourcemap: stripsTypes || theirs.length ? source.map : undefined,
  });
  const sheet = css?.code?.trim() && config.compilerOptions?.css != "injected" ? css.code : "";
  const file = `./${request.path.split("/").pop()}.style0.css`;
  return {
    syntax: "JS",
    code: js.code + (sheet && `\nimport ${JSON.stringify(file)};`),
    mappings: joinMappings({ code: js.code, mappings: js.map?.mappings }),
    css: sheet,
    warnings: warningsOf(request, config, warnings),
  };
}

/** The CSS on as many lines as it was written on, so that the markup below keeps its own. */
const onLinesOf = (written: string, css: string) => css.replaceAll("\n", " ") + blank(written);

function mapOf(request: Request, mappings: string, linesAbove: number) {
  const lines = decode(mappings).map((line) =>
    line.map(([column, , from = 0, at = 0]) => [column, 0, Math.max(0, from - linesAbove), at]),
  );
  return { version: 3, sources: [request.path.split("/").pop()], names: [], mappings: lines };
}

function module(request: SvelteRequest) {
  const config = configOf(request);
  const { experimental } = Object(config.compilerOptions);
  const { js, warnings } = load<Compiler>(request.compiler).compileModule(request.text, {
    dev: request.nodeEnv != "production",
    ...(experimental && { experimental }),
    filename: request.name,
  });
  return {
    syntax: "JS",
    code: js.code,
    mappings: joinMappings({ code: js.code, mappings: js.map?.mappings }),
    warnings: warningsOf(request, config, warnings),
  };
}

expose({ svelteComponent: component, svelteStyle: style, svelteModule: module }, explain);
