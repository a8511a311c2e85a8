// Swaps React components by React's own Fast Refresh. It reads the compiled code, so no compiler
// needs to know of it.
import Refresh from "react-refresh/runtime";
import type { HookCall, Outline } from "./outline";

interface Wrapper {
  type?: unknown;
  render?: unknown;
}

const BUILT_IN =
  /^use(State|Reducer|(Layout|Insertion)?Effect|EffectEvent|Memo|Callback|Ref|Context|ImperativeHandle|DebugValue|Id|DeferredValue|Transition|SyncExternalStore|Optimistic|ActionState|FormStatus)?$/;

const signatureOf = (hooks: HookCall[]) => hooks.map(({ signature }) => signature).join("\n");

let canRefresh = false;

/** React looks for the hook as it loads, so this must run before the app. */
export function watchForReact() {
  Refresh.injectIntoGlobalHook(window);
  const hook = Reflect.get(window, "__REACT_DEVTOOLS_GLOBAL_HOOK__") as {
    inject(renderer: { scheduleRefresh?: unknown }): unknown;
  };
  const { inject } = hook;
  hook.inject = function (renderer) {
    canRefresh ||= !!renderer.scheduleRefresh;
    return inject.call(this, renderer);
  };
}

/** An expression for the end of a module, which gives what it declares that may be a component. */
export const declaredIn = ({ declared }: Outline) => `{${declared.join()}}`;

/** The function inside `memo` and `forwardRef`. */
const inner = (type: unknown): unknown =>
  typeof type == "object" && type
    ? inner((type as Wrapper).type ?? (type as Wrapper).render)
    : type;

const components = new Map<string, Set<unknown>>();

/** For each module, the hooks that it calls outside its components, as its own hooks do. */
const otherHooks = new Map<string, string>();

/**
 * Tells React of a module's components. One whose hooks have changed is mounted anew.
 *
 * @param reached gives the project's modules from which it may have hooks
 */
export function register(
  key: string,
  code: string,
  { hooks }: Outline,
  declared: object,
  reached: () => string[],
) {
  const found = Object.entries(declared).filter(([, type]) => Refresh.isLikelyComponentType(type));
  // A component that another module has made, such as a styled one, has no place in this code.
  const bodies = found.map(([, type]) => {
    const body = String(inner(type));
    const at = code.indexOf(body);
    return at < 0
      ? undefined
      : hooks.filter(({ start }) => start >= at && start < at + body.length);
  });
  otherHooks.set(
    key,
    signatureOf(hooks.filter((hook) => !bodies.some((own) => own?.includes(hook)))),
  );
  components.set(key, new Set(found.map(([, type]) => type)));
  found.forEach(([name, type], index) => {
    const body = bodies[index];
    const mayHaveOthers = !body || body.some((hook) => !BUILT_IN.test(hook.name));
    const others = mayHaveOthers
      ? [key, ...reached()].flatMap((each) => otherHooks.get(each) || [])
      : [];
    Refresh.setSignature(
      type,
      [signatureOf(body ?? []), ...others].join("\n"),
      /@refresh reset/.test(code),
    );
    Refresh.register(type, `${key} ${name}`);
  });
}

const isConstant = (value: unknown) => Object(value) !== value;

/** Whether a module exports only components of its own and constants, so that React can swap it. */
export function isBoundary(key: string, code: string, exports: unknown, evenBeforeReact: boolean) {
  const values = Object(exports).__esModule ? Object.values(exports as object) : [exports];
  const own = (value: unknown) => !!components.get(key)?.has(value);
  return (
    (canRefresh || evenBeforeReact) &&
    /jsx-(dev-)?runtime|createElement/.test(code) &&
    values.some(own) &&
    values.every((value) => own(value) || isConstant(value))
  );
}

/** React swaps neither what hangs on a component, as `Table.Row` does, nor a class that another extends. */
const isMoreThanComponent = (type: unknown) =>
  typeof type == "function" &&
  (!!type.prototype?.isReactComponent ||
    Object.keys(type).some((name) => !/^(displayName|propTypes|defaultProps)$/.test(name)));

function isSameExport(before: unknown, after: unknown) {
  if (isConstant(before) || isConstant(after)) return before === after;
  return (
    Refresh.getFamilyByType(before) === Refresh.getFamilyByType(after) &&
    ![before, after].some(isMoreThanComponent)
  );
}

/** Whether its importers can go on with the exports that they have. */
export const isSameToImporters = (before: unknown, after: unknown) =>
  Object.entries(Object(before)).every(([name, value]) => isSameExport(value, Object(after)[name]));

export const refresh = () => void Refresh.performReactRefresh();
