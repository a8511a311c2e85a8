// What Fast Refresh must know of a compiled module: what it declares, and which hooks it calls.
import { type AnyNode, type CallExpression, parse } from "acorn";
import { ancestor } from "acorn-walk";

export interface HookCall {
  name: string;
  start: number;
  /** Differs if the component's state cannot be kept. */
  signature: string;
}

export interface Outline {
  /** The top-level names that may be components, but for second names of what exists already. */
  declared: string[];
  hooks: HookCall[];
}

function declaredBy(statement: AnyNode): string[] {
  if (statement.type == "FunctionDeclaration" || statement.type == "ClassDeclaration")
    return [statement.id!.name];
  return statement.type != "VariableDeclaration"
    ? []
    : statement.declarations.flatMap(({ id, init }) =>
        id.type == "Identifier" &&
        /^(\w*Function|Class|Call|TaggedTemplate)Expression$/.test(init?.type ?? "")
          ? id.name
          : [],
      );
}

/** An imported function is called as `(0, import_react.useState)()`, or `import_useStep.default()`. */
function nameOf(callee: AnyNode): string {
  if (callee.type == "SequenceExpression") return nameOf(callee.expressions.at(-1)!);
  if (callee.type != "MemberExpression") return callee.type == "Identifier" ? callee.name : "";
  const name = nameOf(callee.property);
  return name == "default" ? nameOf(callee.object).replace(/.*_/, "") : name;
}

export function outlineOf(code: string): Outline {
  const program = parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true });
  const text = (node?: AnyNode) => (node ? code.slice(node.start, node.end) : "");
  const hooks: HookCall[] = [];
  ancestor(program, {
    CallExpression(call: CallExpression, _: unknown, path: AnyNode[]) {
      const name = nameOf(call.callee);
      if (!/^use([A-Z\d]|$)/.test(name)) return;
      const parent = path.at(-2)!;
      const result = parent.type == "VariableDeclarator" ? parent.id : undefined;
      const first = call.arguments[["useState", "useReducer"].indexOf(name)];
      hooks.push({
        name,
        start: call.start,
        signature: `${name}{${text(result)}(${text(first)})}`,
      });
    },
  });
  return {
    declared: program.body.flatMap(declaredBy).filter((name) => /^[A-Z]|_default$/.test(name)),
    hooks,
  };
}
