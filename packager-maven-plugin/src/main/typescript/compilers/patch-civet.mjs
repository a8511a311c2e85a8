/**
 * The embedded V8 has no Unicode tables, so `\p{ID_Start}` and its like are spelled out as ranges.
 * @param {string} script
 */
export default function patch(script) {
  const ranges = { ID_Start: spell("ID_Start"), ID_Continue: spell("ID_Continue") };
  const patched = script.replace(
    /(\[|\\u007F)?\\{1,2}p\{(ID_Start|ID_Continue)\}/g,
    (_, inClass, /** @type {keyof typeof ranges} */ name) =>
      inClass ? inClass + ranges[name] : `[${ranges[name]}]`,
  );
  if (patched.includes("\\p{"))
    throw Error("Civet uses a Unicode property that is not spelled out");
  return patched;
}

/** @param {string} property */
function spell(property) {
  const member = new RegExp(`\\p{${property}}`, "u");
  let ranges = "";
  // Nothing above the variation selectors is part of an identifier.
  for (let code = 0, first = -1; code <= 0xe01f0; code++) {
    if (member.test(String.fromCodePoint(code))) {
      if (first < 0) first = code;
    } else if (first >= 0) {
      ranges += String.fromCodePoint(first, 0x2d, code - 1);
      first = -1;
    }
  }
  return ranges;
}
