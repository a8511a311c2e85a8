// Libraries read `process` as they load, so it comes before them. It has no variable of the machine.

export const process = {
  folder: "/",
  cwd: (): string => process.folder,
  env: { NODE_ENV: "production" } as Record<string, string>,
  argv: [],
  platform: "linux",
  version: "v22.0.0",
  versions: { node: "22.0.0" },
  stdout: {},
  stderr: {},
};

Object.assign(globalThis, { process, global: globalThis });
