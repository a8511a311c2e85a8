// The URL of the site's folder, whatever address a router has moved the page to since.
function folder(): string {
  if (typeof document == "undefined") {
    // A worker is told, or is a script in the site's assets.
    const scope = globalThis as { packagerPage?: string; location?: Location };
    return scope.packagerPage ?? (scope.location ? new URL("..", scope.location.href).href : "/");
  }
  const first =
    !document.querySelector("base[href]") && performance.getEntriesByType("navigation")[0]?.name;
  const base = document.querySelector<HTMLElement>("script[data-base]")?.dataset.base ?? ".";
  try {
    return new URL(base, first && /^(https?|file):/.test(first) ? first : document.baseURI).href;
  } catch {
    // A page that has no address, such as about:blank.
    return "";
  }
}

export = folder();
