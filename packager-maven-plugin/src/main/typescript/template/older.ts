// The template runtime with the helpers of the older Haml. OlderDialect.java writes their calls.
import { type Attribute, resolve } from "./attributes";
import { effect } from "./effect";
import { add, currentElement, element as makeElement, render } from "./template";
import { isObservable, untracked } from "./tracking";

export { add, render };

type Callback = (this: unknown, ...parameters: unknown[]) => unknown;

/** The item whose block is running. */
let current: { item: unknown } | undefined;

/** The item for which each element was made, which is what choosing an option gives. */
const items = new WeakMap<Element, typeof current>();

/** For each select that is bound to an observable, what shows its choice. */
const selects = new WeakMap<Element, () => void>();

/** Adds what the body makes of one item, which is its `this`. */
function block(body: Callback, item: unknown, ...parameters: unknown[]) {
  add(item, () => {
    const outer = current;
    current = { item };
    try {
      body.apply(item ?? {}, parameters);
    } finally {
      current = outer;
    }
  });
}

/** Adds the blocks of a value, and makes them anew when it changes, also at the top level. */
function follow(model: unknown, source: unknown, addBlocks: (value: unknown) => void) {
  if (currentElement()) return add(model, () => addBlocks(resolve(model, source)));
  let shown: ChildNode[] = [];
  effect(() => {
    const value = resolve(model, source);
    const made = render(model, () => addBlocks(value));
    const nodes = made instanceof DocumentFragment ? [...made.childNodes] : [made as ChildNode];
    if (!nodes.length) nodes.push(new Text());
    if (shown.length) shown[0]!.before(...nodes);
    else add(model, nodes);
    for (const node of shown) node.remove();
    shown = nodes;
  });
}

function valueOf(option: HTMLOptionElement) {
  const made = items.get(option);
  return made ? made.item : (option.getAttribute("value") ?? undefined);
}

function onChange(field: HTMLSelectElement, handler: Callback) {
  const isSelect = field.localName == "select";
  field.onchange = () => void handler(isSelect ? valueOf(field.selectedOptions[0]!) : field.value);
  if (!isObservable(handler)) return;
  const show = () => {
    const value = untracked(handler);
    if (!isSelect) field.value = String(value);
    else for (const option of field.options) option.selected ||= valueOf(option) === value;
  };
  handler.observe(show);
  if (isSelect) selects.set(field, show);
}

export function element(model: unknown, tag: string, all: Attribute[], content?: () => void) {
  const named = (wanted: string) => all.find(([name]) => name == wanted);
  const choice = tag == "select" && !named("options") ? named("value") : undefined;
  const target = typeof choice?.[1] == "function" ? choice[1].call(model) : undefined;
  const attributes = all.filter((each) => each != choice || !isObservable(target));
  const item = current;
  let made: Element | undefined;
  makeElement(model, tag, attributes, () => {
    items.set((made = currentElement()!), item);
    if (isObservable(target)) onChange(made as HTMLSelectElement, target);
    content?.call(model);
  });
  selects.get(made!)?.();
}

export const older = {
  on(model: unknown, type: string, handler: Callback) {
    const target = currentElement();
    if (!target) throw Error(`"- on" must stand under the element whose ${type} it handles`);
    if (type == "change") onChange(target as HTMLSelectElement, handler);
    else Reflect.set(target, "on" + type, (event: Event) => handler.call(model, event));
  },
  each: (model: unknown, list: unknown, body: Callback) =>
    follow(model, list, (value) =>
      (value as unknown[] | undefined)?.forEach((...entry) => block(body, entry[0], ...entry)),
    ),
  with: (model: unknown, item: unknown, body: Callback) =>
    follow(model, item, (value) => block(body, value)),
  render(model: unknown, item: { template: string }) {
    const { templates } = Reflect.get(globalThis, "HAMLjr") as {
      templates: Record<string, (model: unknown) => Node>;
    };
    add(model, templates[item.template]!(item));
  },
};
