// Has a compiled module call `mock` and `hoisted` before it imports anything. No other line moves.
import { type AnyNode, parse } from "acorn";
import { full } from "acorn-walk";

/** The variable that a hoisted call starts from, such as `vi` or `import_vitest`; else undefined. */
function ownerOf(node: AnyNode | null | undefined): string | undefined {
  const call = node?.type == "AwaitExpression" ? node.argument : node;
  if (call?.type != "CallExpression" || call.callee.type != "MemberExpression") return;
  const { object, property } = call.callee;
  if (!/^(mock|unmock|hoisted)$/.test(Object(property).name)) return;
  if (object.type == "CallExpression") return ownerOf(object);
  const [owner, api] =
    object.type == "MemberExpression" ? [object.object, object.property] : [object, object];
  return /^(vi|vitest|jest)$/.test(Object(api).name) ? Object(owner).name : undefined;
}

function namesIn(pattern: AnyNode | null): string[] {
  if (pattern?.type == "Identifier") return [pattern.name];
  if (pattern?.type == "ObjectPattern") return pattern.properties.flatMap(namesIn);
  if (pattern?.type == "ArrayPattern") return pattern.elements.flatMap(namesIn);
  if (pattern?.type == "Property") return namesIn(pattern.value);
  if (pattern?.type == "AssignmentPattern") return namesIn(pattern.left);
  return pattern?.type == "RestElement" ? namesIn(pattern.argument) : [];
}

/**
 * The body of the module's function. `require.vitest` is to be the API, and `require.settle` is to
 * wait for the factories that are asynchronous.
 *
 * @param mayWait whether whoever runs it awaits what it returns
 */
export function hoisted(code: string, mayWait: boolean): string {
  const moved: { start: number; end: number; text: string }[] = [];
  const variables: string[] = [];
  const owners = new Set<string>();
  const visit = (node: AnyNode) => {
    const declared =
      node.type == "VariableDeclaration" && node.declarations.length == 1
        ? node.declarations[0]
        : undefined;
    const owner = ownerOf(node.type == "ExpressionStatement" ? node.expression : declared?.init);
    if (!owner) return;
    const { start, end } = declared ?? node;
    // What lies inside another call moves with it.
    while (moved.length && moved.at(-1)!.start > node.start) moved.pop();
    moved.push({
      start: node.start,
      end: node.end,
      text: declared ? `(${code.slice(start, end)});` : code.slice(start, end) + ";",
    });
    variables.push(...namesIn(declared?.id ?? null));
    if (!/^(vi|vitest|jest)$/.test(owner)) owners.add(owner);
  };
  if (/\.\s*(mock|unmock|hoisted)\(/.test(code))
    full(
      parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true, allowHashBang: true }),
      visit,
    );
  if (!moved.length) return code;

  const rest = moved.reduceRight(
    (text, { start, end }) =>
      text.slice(0, start) +
      ";" +
      text.slice(start + 1, end).replace(/[^\n]/g, " ") +
      text.slice(end),
    code,
  );
  const start = variables.length ? `var ${variables.join()};` : "";
  const call = `__hoisted(${[...owners].map(() => "require.vitest").join()})`;
  const declaration = `function __hoisted(${[...owners].join()}) {\n${moved.map(({ text }) => text).join("\n")}\n}`;
  return mayWait
    ? `return (async () => { ${start} await ${call}; await require.settle(); ${rest}\nasync ${declaration}})()`
    : `${start} ${call}; ${rest}\n${declaration}`;
}
