/** The exports of an ES module, each of which follows its variable. */
function __toCommonJS(getters: Record<string, () => unknown>): object {
  const all = Object.defineProperty({}, "__esModule", { value: true });
  for (const name in getters) {
    Object.defineProperty(all, name, { get: getters[name], enumerable: true });
  }
  return all;
}
