const STYLE = `
dialog {
  box-sizing: border-box; width: min(60rem, 100% - 2rem); max-width: none; margin: 2rem auto auto;
  padding: 1.25rem 1.5rem; border: 0; border-top: 4px solid #f87171; border-radius: 6px;
  background: #18181b; color: #f4f4f5; font: 15px/1.5 system-ui, sans-serif; outline: 0;
}
dialog::backdrop { background: #000a; }
h1 { margin: 0; color: #fca5a5; font-size: 18px; }
pre { font: 14px/1.5 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
p { margin: 0; color: #a1a1aa; }
`;

let overlay: HTMLElement | undefined;

function element<K extends keyof HTMLElementTagNameMap>(tag: K, textContent = "") {
  return Object.assign(document.createElement(tag), { textContent });
}

/** Shows the build's errors over the page, or clears them if there are none. */
export function showErrors(title: string, errors: string[]) {
  overlay?.remove();
  if (!errors.length) return;

  // A shadow root keeps the app's styles out, and a modal dialog lies above any z-index.
  overlay = document.createElement("packager-errors");
  const root = overlay.attachShadow({ mode: "open" });
  // Unlike a style element, a constructed sheet passes the page's Content-Security-Policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE);
  root.adoptedStyleSheets = [sheet];

  const dialog = element("dialog");
  dialog.append(
    element("h1", title),
    ...errors.map((error) => element("pre", error)),
    element("p", "The page updates when you save a fix. Press Esc to hide this."),
  );
  root.append(dialog);
  document.documentElement.append(overlay);
  dialog.showModal();
}
