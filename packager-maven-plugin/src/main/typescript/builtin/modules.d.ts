// What the files that are not code export, for editors and tsc.
declare module "*.css" {
  const css: string;
  export default css;
}
declare module "*.styl" {
  const css: string;
  export default css;
}
declare module "*.scss" {
  const css: string;
  export default css;
}
declare module "*.sass" {
  const css: string;
  export default css;
}
declare module "*.html" {
  const create: () => HTMLElement;
  export default create;
}
declare module "*.cson" {
  const value: unknown;
  export default value;
}
declare module "*.jadelet" {
  const render: (model?: unknown) => HTMLElement;
  export default render;
}
declare module "*.haml" {
  const render: (model?: unknown) => HTMLElement;
  export default render;
}
declare module "*.hamlet" {
  const render: (model?: unknown) => HTMLElement;
  export default render;
}
declare module "*.png" {
  const url: string;
  export default url;
}
declare module "*.jpg" {
  const url: string;
  export default url;
}
declare module "*.jpeg" {
  const url: string;
  export default url;
}
declare module "*.gif" {
  const url: string;
  export default url;
}
declare module "*.svg" {
  const url: string;
  export default url;
}
declare module "*.webp" {
  const url: string;
  export default url;
}
declare module "*.avif" {
  const url: string;
  export default url;
}
declare module "*.woff" {
  const url: string;
  export default url;
}
declare module "*.woff2" {
  const url: string;
  export default url;
}
declare module "*.ttf" {
  const url: string;
  export default url;
}
declare module "*.mp3" {
  const url: string;
  export default url;
}
declare module "*.ogg" {
  const url: string;
  export default url;
}
declare module "*.wav" {
  const url: string;
  export default url;
}
declare module "*?raw" {
  const text: string;
  export default text;
}
declare module "*?url" {
  const text: string;
  export default text;
}
declare module "*?inline" {
  const text: string;
  export default text;
}
declare module "*?no-inline" {
  const text: string;
  export default text;
}
declare module "*?worker&url" {
  const text: string;
  export default text;
}
declare module "*?worker" {
  const Constructor: new (options?: { name?: string }) => Worker;
  export default Constructor;
}
declare module "*?sharedworker" {
  const Constructor: new (options?: { name?: string }) => SharedWorker;
  export default Constructor;
}
interface ImportMetaEnv {
  readonly MODE: string;
  readonly BASE_URL: string;
  readonly DEV: boolean;
  readonly PROD: boolean;
  readonly [name: string]: string | boolean | undefined;
}
interface ImportMeta {
  readonly env: ImportMetaEnv;
  /** Only under the development server. */
  readonly hot?: {
    // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a module keeps what it likes there
    readonly data: any;
    accept(callback?: (module: Record<string, unknown>) => void): void;
    accept(dependency: string, callback: (module: Record<string, unknown>) => void): void;
    accept(
      dependencies: string[],
      callback: (modules: (Record<string, unknown> | undefined)[]) => void,
    ): void;
    dispose(callback: (data: Record<string, unknown>) => void): void;
    invalidate(): void;
  };
  glob<T = unknown>(
    patterns: string | string[],
    options: GlobOptions & { eager: true },
  ): Record<string, T>;
  glob<T = unknown>(
    patterns: string | string[],
    options?: GlobOptions,
  ): Record<string, () => Promise<T>>;
}
interface GlobOptions {
  eager?: boolean;
  import?: string;
  query?: string;
  base?: string;
}
