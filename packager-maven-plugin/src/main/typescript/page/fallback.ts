// When a remote script fails, writes the tag of its next address. Written while the page is
// parsed, that script runs before the ones that follow, so their order holds.
addEventListener(
  "error",
  ({ target }) => {
    if (!(target instanceof HTMLScriptElement) || !target.dataset.fallbacks) return;
    const [url, ...rest] = JSON.parse(target.dataset.fallbacks) as string[];
    if (!url) return;
    const next = target.cloneNode() as HTMLScriptElement;
    next.setAttribute("src", url);
    next.dataset.fallbacks = JSON.stringify(rest);
    document.write(next.outerHTML);
  },
  true,
);
