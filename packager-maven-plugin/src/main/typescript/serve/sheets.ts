// Applies new style sheets to a page that links to them.

/** A link that has been replaced stays until its successor has loaded, so the page never flashes. */
const leaving = new WeakSet<HTMLLinkElement>();

/** Fetches each of the page's own sheets again. */
export function swapSheets() {
  for (const link of document.querySelectorAll<HTMLLinkElement>("link[rel~=stylesheet][href]")) {
    const url = new URL(link.href);
    if (url.origin != location.origin || leaving.has(link)) continue;
    url.searchParams.set("packager", String(Date.now()));
    const next = link.cloneNode() as HTMLLinkElement;
    next.href = url.href;
    next.onload = next.onerror = () => link.remove();
    leaving.add(link);
    link.after(next);
  }
}
