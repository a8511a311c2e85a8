// Puts a single-file component together from what Vue's compiler makes of its blocks.
import posix from "path-browserify";
import { digest, isFile, isInLibrary, readFile, resolve } from "../node/host";
import { load } from "../node/require";
import {
  blank,
  type Block,
  expose,
  fail,
  joinMappings,
  type Problem,
  type Request,
} from "./protocol";
import type { Compiler, Descriptor, SfcBlock, VueError } from "./vue-api";

interface VueRequest extends Request {
  options: {
    compilerOptions?: object;
    isCustomElement?: string;
    transformAssetUrls?: Record<string, unknown> | false;
    customElement?: string | boolean;
    script?: object;
  };
  /** Of a style block, and what it has been compiled to. */
  index: number;
  css: string;
}

const MAIN = "_sfc_main";
const quote = JSON.stringify;
const isProduction = (request: Request) => request.nodeEnv == "production";

/** While developing, the template is apart from the script, so that Vue can swap it alone. */
const isHot = (request: Request) => request.nodeEnv == "development" && !isInLibrary(request.path);

const isInline = (request: Request, { scriptSetup, template }: Descriptor) =>
  !!scriptSetup && !template?.src && !isHot(request);

/** Keeps the component's state if all but its template is the same. */
const hotCode = (request: Request, rest: string) => `
if (import.meta.hot && typeof __VUE_HMR_RUNTIME__ != "undefined") {
  const hot = import.meta.hot, id = _sfc_whole.__hmrId = ${quote(scopeOf(request))};
  const options = _sfc_whole.__vccOpts ?? _sfc_whole, rest = ${quote(digest(rest))};
  if (!__VUE_HMR_RUNTIME__.createRecord(id, _sfc_whole)) {
    if (hot.data.rest == rest && !hot.hasNewImports()) __VUE_HMR_RUNTIME__.rerender(id, options.render);
    else __VUE_HMR_RUNTIME__.reload(id, _sfc_whole);
  }
  hot.data.rest = rest;
  hot.accept();
}`;

/** With the text in it, so that two packages on one page do not share it. */
const scopeOf = (request: Request) =>
  "data-v-" + digest(request.name + (isProduction(request) ? request.text : "")).slice(0, 8);

function compilerOptions({ options }: VueRequest) {
  const source = options.isCustomElement;
  if (!source) return { ...options.compilerOptions };
  const isCustomElement = (tag: string): unknown => {
    try {
      const isMethod = /^\w+\s*\(/.test(source) && !/^function\b/.test(source);
      return Function(`return ${isMethod ? "function " : ""}${source}`)()(tag);
    } catch (error) {
      return fail({
        message: `isCustomElement in Vite's config failed: ${Object(error).message}`,
        remedy: "Write it so that it uses no variable from outside itself.",
        isUnsupported: true,
      });
    }
  };
  return { ...options.compilerOptions, isCustomElement };
}

function parse(request: VueRequest): Descriptor {
  const { descriptor, errors } = load<Compiler>(request.compiler).parse(request.text, {
    filename: request.path,
    templateParseOptions: compilerOptions(request),
  });
  if (errors[0]) throw errors[0];
  const { template, customBlocks } = descriptor;
  const custom = customBlocks.find((block) => block.type != "docs");
  if (custom)
    refuse(
      custom,
      `a Vite plugin reads the block <${custom.type}>, and Packager runs none`,
      "Move what it holds into the script.",
    );
  if (template?.lang && template.lang != "html")
    refuse(
      template,
      `Packager has no compiler for templates in ${template.lang}`,
      "Write it in HTML.",
    );
  return descriptor;
}

const refuse = (block: SfcBlock, message: string, remedy: string) =>
  fail({ message, remedy, line: block.loc.start.line, isUnsupported: true });

function templateOptions(request: VueRequest, descriptor: Descriptor) {
  const urls = request.options.transformAssetUrls;
  const isTags = Object.values(urls || {}).some(Array.isArray);
  const scoped = descriptor.styles.some((style) => style.scoped);
  const isTyped = /tsx?$/.test((descriptor.scriptSetup ?? descriptor.script)?.lang ?? "");
  return {
    id: scopeOf(request),
    filename: request.path,
    ast: descriptor.template?.ast,
    inMap: descriptor.template?.map,
    scoped,
    slotted: descriptor.slotted,
    vapor: descriptor.vapor,
    isProd: isProduction(request),
    transformAssetUrls: urls !== false && {
      includeAbsolute: true,
      ...(isTags ? { tags: urls } : urls),
    },
    compilerOptions: {
      ...compilerOptions(request),
      scopeId: scoped ? scopeOf(request) : undefined,
      expressionPlugins: isTyped ? ["typescript"] : [],
    },
  };
}

/** Vue asks TypeScript only where an imported type is. */
const typeScript = {
  sys: { useCaseSensitiveFileNames: true },
  findConfigFile: () => undefined,
  resolveModuleName(specifier: string, from: string) {
    const resolvedFileName = resolve("TYPES", posix.dirname(from), specifier);
    return { resolvedModule: resolvedFileName && { resolvedFileName } };
  },
};

function script(request: VueRequest, descriptor: Descriptor, customElement: boolean) {
  const src = descriptor.script?.src;
  if (src) return { code: `import ${MAIN} from ${quote(src)}; export * from ${quote(src)};` };
  if (!descriptor.script && !descriptor.scriptSetup) return { code: `const ${MAIN} = {};` };
  const compiler = load<Compiler>(request.compiler);
  const read: string[] = [];
  compiler.registerTS?.(() => typeScript);
  try {
    const { content, map, bindings, lang } = compiler.compileScript(descriptor, {
      ...request.options.script,
      id: scopeOf(request),
      isProd: isProduction(request),
      inlineTemplate: isInline(request, descriptor),
      templateOptions: templateOptions(request, descriptor),
      genDefaultAs: MAIN,
      customElement,
      fs: { fileExists: isFile, readFile: (path: string) => (read.push(path), readFile(path)) },
    });
    // Before 3.3 the compiler keeps the default export.
    const code = content.includes(MAIN)
      ? content
      : compiler.rewriteDefault(content, MAIN, lang?.startsWith("ts") ? ["typescript"] : []);
    return { code, mappings: map?.mappings, bindings };
  } finally {
    read.forEach((path) => compiler.invalidateTypeCache?.(path));
  }
}

function template(request: VueRequest, descriptor: Descriptor, bindingMetadata: unknown) {
  const block = descriptor.template;
  if (!block || isInline(request, descriptor)) return { code: "" };
  const file = block.src && resolve("SCRIPT", posix.dirname(request.path), block.src);
  if (block.src && !file) refuse(block, `cannot find ${quote(block.src)}`, "Correct the path.");
  const options = templateOptions(request, descriptor);
  const { code, map, errors } = load<Compiler>(request.compiler).compileTemplate({
    ...options,
    source: file ? readFile(file) : block.content,
    compilerOptions: { ...options.compilerOptions, bindingMetadata },
  });
  if (errors[0]) fail({ ...explain(Object(errors[0]) as VueError), path: file });
  return {
    code: code.replace(/^export (function|const) render\b/m, "$1 _sfc_render"),
    mappings: file ? "" : map?.mappings,
  };
}

function component(request: VueRequest) {
  const descriptor = parse(request);
  const { customElement = "\\.ce\\.vue$" } = request.options;
  const isElement =
    typeof customElement == "string" ? RegExp(customElement).test(request.path) : customElement;
  const main = script(request, descriptor, isElement);
  const render = template(request, descriptor, main.bindings);
  const fields: Record<string, string> = render.code ? { render: "_sfc_render" } : {};
  const modules: string[] = [];
  const imports = descriptor.styles.map(({ module }, index) => {
    const file = `./${posix.basename(request.path)}.style${index}${module ? ".module" : ""}.css`;
    if (isElement) return `import _style${index} from ${quote(file + "?inline")};`;
    if (!module) return `import ${quote(file)};`;
    modules.push(`${quote(module === true ? "$style" : module)}: _style${index}`);
    return `import _style${index} from ${quote(file)};`;
  });
  if (isElement) fields.styles = `[${imports.map((_, index) => `_style${index}`).join()}]`;
  if (modules.length) fields.__cssModules = `{ ${modules.join()} }`;
  if (descriptor.styles.some((style) => style.scoped)) fields.__scopeId = quote(scopeOf(request));
  if (!isProduction(request)) fields.__file = quote(request.name);
  const added = Object.entries(fields).map(([name, value]) => `${name}: ${value}`);
  const exported = added.length
    ? `/* @__PURE__ */ ((c) => Object.assign(c.__vccOpts ?? c, { ${added.join(", ")} }))(${MAIN})`
    : MAIN;
  // Whoever imports more than the component itself must be run again too.
  const isSwapped =
    isHot(request) && !isElement && !/^\s*export\s+(?!type|interface)/m.test(main.code);
  const end = [...imports, `const _sfc_whole = ${exported};`, "export default _sfc_whole;"].join(
    "\n",
  );
  const pieces = [
    main,
    render,
    { code: isSwapped ? end + hotCode(request, main.code + exported) : end },
  ];
  const lang = (descriptor.scriptSetup ?? descriptor.script)?.lang ?? "js";
  if (!/^[jt]sx?$/.test(lang))
    refuse(
      descriptor.scriptSetup ?? descriptor.script!,
      `a script cannot be in ${lang} here`,
      "Write it in JavaScript or TypeScript.",
    );
  return {
    syntax: lang.toUpperCase(),
    code: pieces.map(({ code }) => code).join("\n"),
    mappings: joinMappings(...pieces),
  };
}

function style(request: VueRequest): Block {
  const block = parse(request).styles[request.index];
  if (!block)
    return fail({ message: "it has no such style block", remedy: "Import the component itself." });
  const above = request.text.slice(0, block.loc.start.offset);
  return { text: blank(above) + block.content, lang: block.lang ?? "css", src: block.src };
}

function scoped(request: VueRequest) {
  const { code, errors } = load<Compiler>(request.compiler).compileStyle({
    source: request.css,
    filename: request.path,
    id: scopeOf(request),
    scoped: parse(request).styles[request.index]?.scoped,
    isProd: isProduction(request),
    postcssOptions: { map: { prev: false, annotation: false, inline: false } },
  });
  if (errors[0]) throw errors[0];
  return { syntax: "CSS", code };
}

/** An error in a script has its place only in the excerpt that follows its message. */
function explain(error: VueError): Problem {
  const text = error.reason ?? error.message ?? String(error);
  const [, line, shown = "", indent = ""] = /^(\d+) *\| {2}(.*)\n *\| {2}( *)\^/m.exec(text) ?? [];
  // A line's first column is marked at the end of the line above.
  const marked =
    indent.length > shown.length
      ? { line: +line! + 1, column: 1 }
      : { line: +line!, column: indent.length + 1 };
  return {
    message: text.replace(/\n\n\/\.packager[^]*/, "").replace(/^\[.*?\] | \(\d+:\d+\)$/g, ""),
    path: /^\/\.packager\/.*$/m.exec(text)?.[0],
    ...(line && text.startsWith("[")
      ? marked
      : (error.loc?.start ?? { line: error.line, column: error.column })),
  };
}

expose({ vueComponent: component, vueStyle: style, vueScoped: scoped }, explain);
