import type * as Api from "./api";
import { clear, remove } from "./cache";
import { all } from "./common";
import { forget } from "./download";
import { absolute, cachePolicy, locate } from "./locate";
import type { RunPackage } from "./package";
import { createRegistry } from "./registry";

/** The return type holds this to api.d.ts, which is what users compile against. */
export const createApi = (runPackage: RunPackage): typeof Api => {
  const registries: Record<string, ReturnType<typeof createRegistry>> = {};
  const objects: unknown[] = [];

  const identity = (value: unknown) =>
    objects.includes(value) ? objects.indexOf(value) : objects.push(value) - 1;

  /** Options are equal if their data is, and their functions and injected modules are the same. */
  const registry = (options: Api.Options = {}) => {
    const key = JSON.stringify(options, function (name, value) {
      return typeof value == "function" || this == options.modules ? identity(this[name]) : value;
    });
    return (registries[key] ??= createRegistry(options, runPackage));
  };

  const select = (options?: Api.Options) =>
    options ? [registry(options)] : Object.values(registries);

  return {
    async load(ids: string | readonly string[], options?: Api.Options) {
      const values = await registry(options)[0]([ids].flat());
      return typeof ids == "string" ? values[0] : values;
    },

    status(options) {
      const ids: ReturnType<typeof Api.status> = { pending: [], loaded: [], failed: [] };
      for (const [, modules] of select(options)) {
        for (const [id, { state }] of modules) ids[state!]?.push(id);
      }
      return ids;
    },

    async unload(id, options) {
      id = absolute(id, "");
      await all(select(options), ([, modules, options]) => {
        const module = modules.get(id);
        if (!module || module.state == "pending") return;
        if (/^css!/.test(id)) (module.exports as Element | undefined)?.remove?.();
        modules.delete(id);
        return all(locate(id, options), (url) => forget(url, cachePolicy(id, options)));
      });
    },

    async clearCache(id, options) {
      await (id ? all(locate(id, options), remove) : clear());
    },

    clearExpired: () => clear(true),
  };
};
