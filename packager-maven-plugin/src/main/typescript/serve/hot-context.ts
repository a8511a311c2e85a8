// A module's `import.meta.hot`, and what it has asked for through it.

type Callback = (exports?: unknown) => unknown;

export class Loaded {
  /** The keys of the modules that have required it. The page itself is the empty one. */
  readonly importers = new Set<string>();
  /** Lives on from one version of the module to the next. */
  readonly data: Record<string, unknown> = {};
  imports = new Set<string>();
  /** What to call with its next version; undefined if it does not accept one. */
  self?: Callback[];
  accepted: { keys: string[]; run(changed: Map<string, unknown>): unknown }[] = [];
  disposers: Callback[] = [];
  /** The element that it has added, if it applies a style sheet. */
  style?: Element;

  constructor(readonly key: string) {}

  /** Ends its present version. */
  dispose() {
    const { disposers } = this;
    Object.assign(this, { self: undefined, accepted: [], disposers: [], imports: new Set() });
    for (const dispose of disposers) dispose(this.data);
  }
}

export interface HotHost {
  /** The key that a specifier means in a module, or undefined. */
  resolve(from: string, specifier: string): string | undefined;
  /** Passes an update on to the modules that import this one. */
  invalidate(key: string): void;
  /** Whether the update that is under way has replaced a module. */
  isReplaced(key: string): boolean;
}

export function hotContext(module: Loaded, host: HotHost) {
  const nothing = () => {};
  return {
    data: module.data,
    accept(what?: string | string[] | Callback, callback: Callback = nothing) {
      if (what == undefined || typeof what == "function") {
        (module.self ??= []).push(what ?? nothing);
        return;
      }
      const keys = [what].flat().map((each) => host.resolve(module.key, each) ?? "");
      const run = (changed: Map<string, unknown>) =>
        callback(Array.isArray(what) ? keys.map((key) => changed.get(key)) : changed.get(keys[0]!));
      module.accepted.push({ keys, run });
    },
    dispose: (callback: Callback) => void module.disposers.push(callback),
    invalidate: () => host.invalidate(module.key),
    /** Ours, for a component: if not, only its own file has changed. */
    hasNewImports: () =>
      [...module.imports].some((key) => host.isReplaced(key) && !key.endsWith(".applied")),
    // No event ever comes, and no plugin listens.
    on: nothing,
    off: nothing,
    send: nothing,
    prune: nothing,
    decline: nothing,
  };
}
