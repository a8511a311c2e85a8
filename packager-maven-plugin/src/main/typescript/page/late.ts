/**
 * An app may start after the page's own events. One that waits for them while it starts is called
 * all the same, as it would be from a script of the page. Returns what ends that time.
 */
export function holdLateListeners(): () => void {
  const prototype = EventTarget.prototype;
  const add = prototype.addEventListener;
  const late = new EventTarget();
  const { onload } = window;
  let isHolding = true;
  const isPast = (type: string) => {
    const [navigation] = performance.getEntriesByType(
      "navigation",
    ) as PerformanceNavigationTiming[];
    return type == "load"
      ? navigation?.loadEventStart
      : type == "DOMContentLoaded" && navigation?.domContentLoadedEventStart;
  };
  const redirect: typeof add = function (this: EventTarget | undefined, type, ...rest) {
    const target = this ?? window;
    const isLate = isHolding && (target == window || target == document) && isPast(type);
    add.call(isLate ? late : target, type, ...rest);
  };
  prototype.addEventListener = redirect;
  return () => {
    // An app may have wrapped ours, which from now on only passes calls through.
    isHolding = false;
    if (prototype.addEventListener == redirect) prototype.addEventListener = add;
    if (window.onload != onload && isPast("load"))
      late.addEventListener("load", window.onload as EventListener);
    for (const type of ["DOMContentLoaded", "load"]) late.dispatchEvent(new Event(type));
  };
}
