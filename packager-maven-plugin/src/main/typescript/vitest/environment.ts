// `process.env` and `import.meta.env` of the project's own code, which a test may change.
import type { Settings } from "./plan";

type Fields = Record<string, unknown>;

const env: { process: Fields; meta: Fields } = { process: {}, meta: {} };
const restores: (() => void)[] = [];

const evaluated = (fields: Record<string, string>) =>
  Object.fromEntries(Object.entries(fields).map(([name, code]) => [name, (0, eval)(`(${code})`)]));

export function setEnvironment(given: Settings["env"], isJest: boolean) {
  const runner = isJest ? { JEST_WORKER_ID: "1" } : { VITEST: "true", TEST: "true" };
  env.process = { ...evaluated(given.process), ...runner, NODE_ENV: "test" };
  env.meta = { ...evaluated(given.meta), ...runner };
  Object.assign(globalThis, { __packagerEnv: env });
}

export function stubEnv(name: string, value: unknown) {
  for (const fields of [env.process, env.meta]) {
    const set = (next: unknown) =>
      void (next === undefined ? delete fields[name] : (fields[name] = next));
    restores.unshift(set.bind(null, fields[name]));
    set(value === undefined || /^(PROD|DEV|SSR)$/.test(name) ? value : String(value));
  }
}

export const unstubAllEnvs = () => restores.splice(0).forEach((restore) => restore());
