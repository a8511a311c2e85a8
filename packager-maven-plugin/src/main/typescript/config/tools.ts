// What a config says to Sass, Vue and Tailwind, as JSON.
import path from "path-browserify";
import { asStandIn } from "./stand-in";

type Prelude = (source: string, file: string) => unknown;

export interface SassOptions {
  additionalData?: string | Prelude;
  loadPaths?: string[];
  includePaths?: string[];
  silenceDeprecations?: string[];
  importer?: unknown;
  importers?: unknown;
  functions?: unknown;
}

interface VueOptions {
  customElement?: unknown;
  features?: Record<string, unknown>;
  script?: object;
  template?: { compilerOptions?: { isCustomElement?: unknown }; transformAssetUrls?: unknown };
}

/** What a function puts before every source alike. */
async function prelude(add: Prelude): Promise<string> {
  const source = "\0";
  const result = add.length < 2 ? await add(source, "") : "";
  const text = String(Object(result).content ?? result);
  if (!text.trimEnd().endsWith(source))
    throw Error(
      "additionalData must be a string, or a function that puts the same text before every file",
    );
  return text.slice(0, text.indexOf(source));
}

/** Create React App takes its load paths from the variable SASS_PATH. */
export async function sassOptions(options: SassOptions = {}, folder: string, sassPath = "") {
  const { additionalData, loadPaths = [], includePaths = [], silenceDeprecations } = options;
  return {
    additionalData:
      typeof additionalData == "function" ? await prelude(additionalData) : additionalData,
    loadPaths: [...loadPaths, ...includePaths, ...sassPath.split(/[:;]/).filter(Boolean)].map(
      (each) => path.resolve(folder, each),
    ),
    silenceDeprecations,
  };
}

/** A function goes on as its text, and so without the variables around it. */
export function vueOptions(argument: unknown) {
  const { template, script, features, customElement } = Object(argument) as VueOptions;
  const isCustomElement = template?.compilerOptions?.isCustomElement;
  const elements = features?.customElement ?? customElement;
  const urls = template?.transformAssetUrls;
  return {
    compilerOptions: { ...template?.compilerOptions, isCustomElement: undefined },
    isCustomElement: isCustomElement && String(isCustomElement),
    transformAssetUrls: asStandIn(urls) ? undefined : urls,
    customElement: elements instanceof RegExp ? elements.source : elements,
    script: { propsDestructure: features?.propsDestructure, ...script },
  };
}

/** The constants that the plugin's `features` set. */
export function vueFlags(argument: unknown) {
  const { features } = Object(argument) as VueOptions;
  const flags = {
    __VUE_OPTIONS_API__: features?.optionsAPI,
    __VUE_PROD_DEVTOOLS__: features?.prodDevtools,
    __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: features?.prodHydrationMismatchDetails,
  };
  return Object.fromEntries(Object.entries(flags).filter(([, value]) => typeof value == "boolean"));
}

/** Tailwind 3's plugin takes the path of a config, or a config. */
export function tailwindOptions(argument: unknown, folder: string) {
  const config: unknown = Object(argument).config ?? argument;
  return typeof config == "string"
    ? { file: path.resolve(folder, config) }
    : { inline: Object(config).content && config };
}
