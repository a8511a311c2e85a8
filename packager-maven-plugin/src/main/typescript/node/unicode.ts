// The embedded V8 has no Unicode tables, so a pattern's \p{…} is spelled out as ranges.
import { characters } from "./host";

function spellOut(pattern: string): string {
  let isInClass = false;
  return pattern.replace(/\\([pP])\{([\w=]+)\}|\\.|[[\]]/gs, (token, sign, property) => {
    if (token == "[" || token == "]") isInClass = token == "[";
    const ranges = sign && !(isInClass && sign == "P") && characters(property as string);
    if (!ranges) return token;
    return isInClass ? ranges : `[${sign == "P" ? "^" : ""}${ranges}]`;
  });
}

export function supplyUnicodeProperties() {
  const spelled = ([pattern, flags]: unknown[]) =>
    [
      typeof pattern == "string" && /[uv]/.test(String(flags ?? "")) ? spellOut(pattern) : pattern,
      flags,
    ] as [string, string];
  globalThis.RegExp = new Proxy(RegExp, {
    apply: (target, _, parts) => target(...spelled(parts)),
    construct: (target, parts, made) => Reflect.construct(target, spelled(parts), made) as object,
  });
}
