const MAX_DEPTH = 5;

/** A value as a console would show it. The value may come from another frame. */
export function describe(value: unknown, parents: unknown[] = []): string {
  if (typeof value == "string") return JSON.stringify(value);
  if (typeof value == "function") return `[Function ${value.name || "(anonymous)"}]`;
  if (typeof value != "object" || !value) return String(value);
  if (parents.includes(value)) return "[Circular]";
  if (parents.length >= MAX_DEPTH) return "…";

  const inner = (item: unknown) => describe(item, [...parents, value]);
  const type = {}.toString.call(value).slice("[object ".length, -1);
  if (["Error", "DOMException", "RegExp", "URL"].includes(type)) return String(value);
  if (type == "Date") return String((value as Date).toJSON());
  if (Symbol.iterator in value && ("length" in value || "size" in value)) {
    const items = Array.from(value as Iterable<unknown>, inner).join(", ");
    return `${type == "Array" ? "" : type + " "}[${items}]`;
  }
  const fields = Object.entries(value).map(([key, item]) => `${key}: ${inner(item)}`);
  return (type == "Object" ? "" : type + " ") + (fields.length ? `{ ${fields.join(", ")} }` : "{}");
}
