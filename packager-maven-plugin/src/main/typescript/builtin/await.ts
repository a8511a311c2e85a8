/**
 * Runs a module's body after other modules, some of which may await at their top level. If one
 * does, the module's exports are a promise until its body has run.
 */
export = (module: { exports: unknown }, first: (() => unknown)[], body: () => void): void => {
  const { exports } = module;
  const runFrom = (start: number): Promise<unknown> | undefined => {
    for (let at = start; at < first.length; at++) {
      const other = first[at]!();
      if (other instanceof Promise && "__esModule" in other)
        return other.then(() => runFrom(at + 1) ?? module.exports);
    }
    module.exports = exports;
    body();
  };
  const waiting = runFrom(0);
  if (waiting) module.exports = Object.assign(waiting, { __esModule: true });
};
