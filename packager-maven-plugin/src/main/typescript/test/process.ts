// The `process` that the assert and util libraries expect. Only the bundle sees it: tests must find
// the same globals as the app does.
export const process = {
  env: {},
  nextTick: (run: () => void) => void Promise.resolve().then(run),
};
