// What compiled templates call. TemplateProgram.java writes the calls.
import { type Attribute, bind, resolve } from "./attributes";
import { adopt, type Effect, effect } from "./effect";
import { untracked } from "./tracking";

const SVG = "http://www.w3.org/2000/svg";

/** A run of an element's children that is replaced as one. Regions leave no marks in the DOM. */
interface Region {
  items: (Node | Region)[];
  /** Brings the element's children up to date. A template's top level has no element. */
  refresh?: () => void;
  svg?: boolean;
  parent?: Element;
}

let region: Region | undefined;

/** The root of each rendered template, with the effect that keeps it live. */
const roots = new WeakMap<Node, Effect>();

/** The element whose content is being made. */
export const currentElement = () => region?.parent;

const nodesOf = ({ items }: Region): Node[] =>
  items.flatMap((item) => (item instanceof Node ? item : nodesOf(item)));

function filling(target: Region, fill: () => void) {
  const outer = region;
  region = target;
  try {
    fill();
  } finally {
    region = outer;
  }
}

/** Runs a template. It gives its one top-level node, or a fragment of several. */
export function render(model: unknown, content: () => void): Node {
  const top: Region = { items: [], svg: region?.svg };
  let rendered = false;
  const live = effect(() => {
    // The nodes are in the caller's hands, so the top level cannot be replaced.
    if (!rendered) untracked(() => filling(top, () => content.call(model ?? {})));
    rendered = true;
  });
  const nodes = nodesOf(top);
  if (nodes.length == 1) {
    roots.set(nodes[0]!, live);
    return nodes[0]!;
  }
  const fragment = new DocumentFragment();
  fragment.append(...nodes);
  return fragment;
}

/** Adds a value at the current place: nodes as they are, lists item by item, all else as text. */
export function add(model: unknown, value: unknown) {
  if (value == null || !region) return;
  if (typeof value == "function") {
    const { items, refresh } = region;
    if (!refresh) return add(model, resolve(model, value));
    const inner: Region = { ...region, items: [] };
    items.push(inner);
    let filled = false;
    effect(() => {
      inner.items = [];
      filling(inner, () => add(model, resolve(model, value)));
      if (filled) refresh();
    });
    filled = true;
  } else if (value instanceof DocumentFragment) {
    add(model, [...value.childNodes]);
  } else if (value instanceof Node) {
    const live = roots.get(value);
    if (live) adopt(live);
    region.items.push(value);
  } else if (typeof (value as unknown[]).forEach == "function") {
    (value as unknown[]).forEach((item) => add(model, item));
  } else {
    region.items.push(new Text(String(value)));
  }
}

export function element(
  model: unknown,
  tag: string,
  attributes: Attribute[],
  content?: () => void,
) {
  const svg = tag == "svg" || region?.svg;
  const parent = svg ? document.createElementNS(SVG, tag) : document.createElement(tag);
  const afterRefresh = bind(model, parent as HTMLElement, attributes);
  let placed = new Set<Node>();

  // Nodes that stay are not moved, so they keep their focus. Children added by hand stay too.
  const refresh = () => {
    const wanted = new Set(nodesOf(children));
    for (const node of placed) {
      if (!wanted.has(node) && node.parentNode == parent) parent.removeChild(node);
    }
    placed = wanted;
    let next: Node | null = parent.firstChild;
    for (const node of wanted) {
      while (next && !wanted.has(next)) next = next.nextSibling;
      if (node == next) next = node.nextSibling;
      else parent.insertBefore(node, next);
    }
    afterRefresh();
  };
  const children: Region = { items: [], refresh, parent, svg: svg && tag != "foreignObject" };
  if (content) {
    filling(children, () => add(model, content));
    refresh();
  }
  region?.items.push(parent);
}
