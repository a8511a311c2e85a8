// What templates call that the older Hamlet and Jadelet compiled, as an editor does in its page.
import type { Attribute } from "./attributes";
import { Observable } from "./observable";
import { add, element, render } from "./template";

interface Builder {
  buffer(content: unknown): unknown;
  element: typeof makeElement;
  root?: unknown;
}

function makeElement(
  tag: string,
  model: unknown,
  values: Record<string, unknown> | undefined,
  content: (builder: Builder) => void,
): Node {
  const attributes = Object.entries(values ?? {}).map(([name, value]): Attribute => [
    name,
    () => value,
  ]);
  const builder: Builder = { buffer: (value) => add(model, value), element: makeElement };
  return render(model, () =>
    element(model, tag, attributes, () => void content.call(model, builder)),
  );
}

function Runtime() {
  const builder: Builder = { buffer: (root) => (builder.root = root), element: makeElement };
  return builder;
}

export = Object.assign(Runtime, { Observable });
