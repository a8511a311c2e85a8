// Tailwind 3, as a PostCSS plugin. It gets the text of its sources, so it needs no disk of its own.
import posix from "path-browserify";
import { absent, warned } from "../node/builtins";
import { digest, isFile, resolve, scanFile } from "../node/host";
import { load, loadDefault, projectCode, replaced } from "../node/require";
import { fail, type Problem } from "./protocol";
import { piecesOf, sourceFiles, type TailwindRequest, templateFolders } from "./tailwind-sources";

type Content = string | { raw: string; extension?: string };

interface Config {
  content?: Content[] | { files?: Content[]; relative?: boolean };
  purge?: Content[] | { content?: Content[] };
  presets?: (Config | (() => Config))[];
  future?: { relativeContentPathsByDefault?: boolean };
}

type Tailwind3Request = TailwindRequest & {
  options: { file?: string; inline?: Config; nesting?: boolean };
};

type PostCss = (plugins: unknown[]) => {
  process(css: string, options: object): Promise<{ css: string }>;
};

const none = () => [];
replaced.set("fast-glob", { generateTasks: none, sync: none });
for (const name of ["jiti", "jiti/dist/babel.js", "sucrase"]) replaced.set(name, absent(name));

const AT_CONFIG = /^\s*@config\s+["'](.+?)["']\s*;/m;

function configFile({ text, path, options, app }: Tailwind3Request): string | undefined {
  const named = AT_CONFIG.exec(text)?.[1];
  const file = named ? posix.resolve(posix.dirname(path), named) : options.file;
  if (file && !isFile(file))
    fail({
      message: `cannot find \`${named ?? posix.relative(app, file)}\``,
      remedy: "Correct the path of Tailwind's config.",
    });
  const usual = ["js", "cjs", "mjs", "ts", "cts", "mts"].map(
    (end) => `${app}/tailwind.config.${end}`,
  );
  return file ?? usual.find(isFile);
}

function contentOf({ content, purge, presets = [] }: Config): Content[] {
  const own = purge
    ? Array.isArray(purge)
      ? purge
      : purge.content
    : Array.isArray(content)
      ? content
      : content?.files;
  return own ?? presets.flatMap((each) => contentOf(typeof each == "function" ? each() : each));
}

function readContent(
  request: TailwindRequest,
  config: Config,
  file: string | undefined,
  warnings: Problem[],
) {
  const isRelative =
    Object(config.content).relative ?? config.future?.relativeContentPathsByDefault;
  const base = isRelative && file ? posix.dirname(file) : request.app;
  const content = contentOf(config);
  const sources = content
    .filter((each) => typeof each == "string")
    .map((each) => ({ base, pattern: each.replace(/^!/, ""), negated: each.startsWith("!") }));
  // Tailwind's own extractor finds nothing across white space, and skips a line that it has seen.
  const { extract, transform } = Object(config.content);
  const shortened = (text: string) => (extract || transform ? text : piecesOf(text).join("\n"));
  // A config that names no content gets what Tailwind 4 would find.
  const folders = templateFolders(request);
  const detects = !content.length && !!folders.length;
  for (const folder of detects ? [request.root, ...folders] : [])
    sources.push({ base: folder, pattern: "", negated: false });
  return [
    ...content.filter((each) => typeof each != "string"),
    ...sourceFiles(sources, detects, request.app, warnings).map((path) => ({
      raw: shortened(scanFile(path) ?? ""),
      extension: posix.extname(path).slice(1),
    })),
  ];
}

export async function tailwind3(request: Tailwind3Request) {
  const file = configFile(request);
  const { inline, templates } = request.options;
  const config = file ? await loadDefault<Config>(file) : inline || (templates != undefined && {});
  if (!config)
    return fail({
      message: "this needs Tailwind 3's config, and there is none",
      remedy: "Put a tailwind.config.js beside package.json, with the sources under content.",
    });
  const warnings: Problem[] = [];
  const scans = /@tailwind\s/.test(request.text);
  const files = scans ? readContent(request, config, file, warnings) : [{ raw: "" }];
  const beside = <T>(name: string) =>
    loadDefault<T>(resolve("SCRIPT", posix.dirname(request.compiler), name)!);
  const plugin = load<(config: object) => unknown>(request.compiler)({
    ...config,
    purge: undefined,
    content: { ...(Array.isArray(config.content) ? {} : config.content), files },
    // Tailwind keeps what it made of a config, and cannot see the variables around a function.
    packager: digest(projectCode() + (scans ? request.text : "")),
  });
  const nesting = request.options.nesting ? [beside("tailwindcss/nesting")] : [];
  const { css } = await beside<PostCss>("postcss")([...nesting, plugin]).process(
    request.text.replace(AT_CONFIG, (rule) => rule.replace(/[^\n]+/g, "")),
    { from: request.path, map: { prev: false, annotation: false, inline: false } },
  );
  if (scans && warned.some((line) => /No utility classes|option .* is missing or empty/.test(line)))
    warnings.push({
      message: "Tailwind found no class in any source",
      remedy: "Check content in its config. Its paths start from the folder of package.json.",
    });
  return { syntax: "CSS", code: css, warnings };
}
