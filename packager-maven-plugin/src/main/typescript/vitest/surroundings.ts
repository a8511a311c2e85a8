// Makes a real window forgive what jsdom forgives, since these tests were written for that.

/** jsdom goes on where a form or a link would leave the page. */
export function stayOnThePage() {
  const { navigation } = window as { navigation?: EventTarget };
  navigation?.addEventListener("navigate", (event) => {
    const { sameDocument, url } = Object(event).destination as {
      sameDocument: boolean;
      url: string;
    };
    if (sameDocument) return;
    event.preventDefault();
    console.warn(`A test tried to leave the page for ${url}. The navigation was blocked.`);
  });
}

/** jsdom has none of these, so tests assign their own. */
export function openNavigator() {
  for (const name of ["clipboard", "geolocation", "mediaDevices", "permissions"] as const) {
    const value = navigator[name];
    Object.defineProperty(navigator, name, { value, writable: true, configurable: true });
  }
}

/** As in Vitest and Jest, an error counts as handled while anything else listens for errors. */
export function onUncaught(fail: (title: string, thrown: unknown) => void) {
  const listeners = new Set<unknown>();
  addEventListener("error", (event) => {
    if (!listeners.size && !event.message?.startsWith("ResizeObserver loop"))
      fail("uncaught error", event.error ?? Error(event.message));
  });
  addEventListener("unhandledrejection", (event) => fail("unhandled rejection", event.reason));
  for (const [name, note] of [
    ["addEventListener", "add"],
    ["removeEventListener", "delete"],
  ] as const) {
    const original = window[name];
    window[name] = (...parts: unknown[]) => {
      if (parts[0] == "error") listeners[note](parts[1]);
      Reflect.apply(original, window, parts);
    };
  }
}
