// The public calls. Their types hold them to api.d.ts, which is what users compile against.
import type * as Api from "./api";
import { clear, remove } from "./cache";
import { all } from "./common";
import { forget } from "./download";
import { absolute, cachePolicy, locate } from "./locate";
import { createRegistry } from "./registry";

const registries: Record<string, ReturnType<typeof createRegistry>> = {};
const objects: unknown[] = [];

const identity = (value: unknown) =>
  objects.includes(value) ? objects.indexOf(value) : objects.push(value) - 1;

/** Options are equal if their data is, and their functions and injected modules are the same. */
const registry = (options: Api.Options = {}) => {
  const key = JSON.stringify(options, function (name, value) {
    return typeof value == "function" || this == options.modules ? identity(this[name]) : value;
  });
  return (registries[key] ??= createRegistry(options));
};

const select = (options?: Api.Options) =>
  options ? [registry(options)] : Object.values(registries);

export const load: typeof Api.load = async (
  ids: string | readonly string[],
  options?: Api.Options,
) => {
  const [loadAll] = registry(options);
  const values = await loadAll([ids].flat());
  return typeof ids == "string" ? values[0] : values;
};

export const status: typeof Api.status = (options) => {
  const ids: ReturnType<typeof Api.status> = { pending: [], loaded: [], failed: [] };
  for (const [, modules] of select(options)) {
    for (const [id, { state }] of modules) ids[state!]?.push(id);
  }
  return ids;
};

export const unload: typeof Api.unload = async (id, options) => {
  id = absolute(id, "");
  await all(select(options), ([, modules, options]) => {
    const module = modules.get(id);
    if (!module || module.state == "pending") return;
    if (/^css!/.test(id)) (module.exports as Element | undefined)?.remove?.();
    modules.delete(id);
    return all(locate(id, options), (url) => forget(url, cachePolicy(id, options)));
  });
};

export const clearCache: typeof Api.clearCache = async (id, options) => {
  await (id ? all(locate(id, options), remove) : clear());
};

export const clearExpired: typeof Api.clearExpired = () => clear(true);
