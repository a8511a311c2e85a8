import { effect } from "./effect";
import { isObservable, reportRead, untracked } from "./tracking";

/** A constant, or the attribute's expression as a function of the model. */
export type Attribute = [name: string, value: string | (() => unknown)];

type Field = HTMLInputElement &
  Pick<HTMLSelectElement, "options" | "selectedOptions" | "selectedIndex">;

/** Events that have no `on...` property, in some browsers or on some devices. */
const EVENT =
  /^(touch|animation|transition|composition|focus)(start|move|end|cancel|iteration|update|in|out)$/;

/** A function stands for what it returns. */
export function resolve(model: unknown, value: unknown): unknown {
  if (typeof value != "function") return value;
  // The earliest observables do not report their reads, or cannot be told to stop.
  if (isObservable(value)) {
    reportRead(value);
    return resolve(model, untracked(value));
  }
  return resolve(model, value.call(model));
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value == "object" && value != null;

/** For each radio button, what tells its model whether it is checked. */
const radios = new WeakMap<Element, () => void>();

/**
 * Binds an element's attributes to the model.
 * @returns what to call when its content has changed, which can reset a select's choice
 */
export function bind(model: unknown, element: HTMLElement, attributes: Attribute[]) {
  const field = element as Field;
  const values = new Map<string, Attribute[1][]>();
  for (const [name, value] of attributes) values.set(name, [...(values.get(name) ?? []), value]);

  const take = (name: string) => {
    const value = values.get(name)?.pop();
    values.delete(name);
    return value;
  };
  const evaluate = (value: unknown) => (typeof value == "function" ? value.call(model) : value);
  const write = (target: unknown, value: unknown) => {
    const setter = evaluate(target);
    if (typeof setter == "function") setter.call(model, value);
  };
  const flatten = (value: unknown): unknown[] => {
    const resolved = resolve(model, value);
    if (Array.isArray(resolved)) return resolved.flatMap(flatten);
    return resolved == null || resolved === false ? [] : [resolved];
  };
  const set = (name: string, value: unknown) =>
    value == null || (value === false && !name.startsWith("aria-"))
      ? element.removeAttribute(name)
      : element.setAttribute(name, String(value));

  const isField = /^(input|textarea|select)$/.test(element.localName);
  const [value, checked, options] = ["value", "checked", "options"].map((name) =>
    isField ? take(name) : undefined,
  );
  let choices: unknown[] | undefined;

  // Added before the template's own handlers, so that those see the model already changed.
  const writeValue = () => {
    if (/^(checkbox|radio)$/.test(field.type)) return;
    const chosen = () =>
      [...field.selectedOptions].map((option) => (choices ? choices[option.index] : option.value));
    write(value, !field.options ? field.value : field.multiple ? chosen() : chosen()[0]);
  };
  if (value) for (const type of ["input", "change"]) element.addEventListener(type, writeValue);
  if (checked) {
    const writeChecked = () => write(checked, field.checked);
    radios.set(element, writeChecked);
    element.addEventListener("change", () => {
      // A radio button gets no event when another of its group unchecks it.
      for (const other of (element.getRootNode() as Element).querySelectorAll<Field>("input")) {
        if (other != element && other.type == "radio" && other.name == field.name) {
          radios.get(other)?.();
        }
      }
      writeChecked();
    });
  }

  values.forEach((all, name) => {
    const last = all[all.length - 1];
    const type = [name, name.replace(/^on/, "")].find((t) => "on" + t in element || EVENT.test(t));
    if (type) {
      element.addEventListener(type, (event) => write(last, event));
    } else if (name == "class") {
      effect(() => {
        const names = flatten(all).flatMap((item) =>
          isObject(item) ? Object.keys(item).filter((key) => resolve(model, item[key])) : item,
        );
        set(name, names.join(" ") || null);
      });
    } else if (name == "style") {
      effect(() => {
        set(name, null);
        for (const item of flatten(all)) {
          if (!isObject(item)) element.style.cssText += item;
          else {
            for (const key in item) {
              const property = key.replace(/^(?!--).*/, (k) => k.replace(/[A-Z]/g, "-$&"));
              element.style.setProperty(property, String(resolve(model, item[key]) ?? ""));
            }
          }
        }
      });
    } else {
      effect(() => set(name, name == "id" ? flatten(all).pop() : resolve(model, last)));
    }
  });

  // These come last because a field's type, limits and options decide which values it takes.
  let shown: unknown;
  const show = () => {
    if (!value) return;
    if (field.options) {
      const wanted = [shown].flat();
      if (!field.multiple) field.selectedIndex = -1;
      for (const option of field.options) {
        const chosen = wanted.some((item) =>
          isObject(item) ? item == choices?.[option.index] : String(item) == option.value,
        );
        if (chosen || field.multiple) option.selected = chosen;
      }
    } else if (field.value != String(shown ?? "") && field.type != "file") {
      field.value = String(shown ?? "");
    }
  };
  if (options) {
    effect(() => {
      choices = flatten(options);
      element.replaceChildren(
        ...choices.map((item, index) =>
          isObject(item)
            ? new Option(
                String(resolve(model, item.name) ?? item),
                String(resolve(model, item.value) ?? index),
              )
            : new Option(String(item), String(item)),
        ),
      );
      show();
    });
  }
  if (value) {
    effect(() => {
      shown = resolve(model, value);
      show();
    });
    if (element.localName == "input") field.defaultValue = field.value;
  }
  if (checked != null) {
    effect(() => (field.checked = checked === "" || !!resolve(model, checked)));
    field.defaultChecked = field.checked;
  }
  return () => field.options && show();
}
