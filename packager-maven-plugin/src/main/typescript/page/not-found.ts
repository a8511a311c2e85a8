// GitHub Pages answers every unknown path with the 404.html at its root. This finds the ref whose
// folder holds the path, and shows that ref's page in place, for its router to take over.
interface Published {
  refs: { ref: string; path: string; default: boolean }[];
}

const encode = (path: string) => path.split("/").map(encodeURIComponent).join("/");

async function showPage(root: string): Promise<boolean> {
  const record = location.pathname.startsWith(root) && (await fetch(root + ".packager-files.json"));
  if (!record || !record.ok) return false;
  const folder = ((await record.json()) as Published).refs
    .map((each) => root + encode(each.path + (each.default ? "" : each.ref + "/")))
    .filter((each) => decodeURI(location.pathname).startsWith(decodeURI(each)))
    .sort((a, b) => b.length - a.length)[0];
  const html = folder ? await (await fetch(folder)).text() : "";
  // A page whose links are relative works only in its own folder.
  const links = new DOMParser()
    .parseFromString(html, "text/html")
    .querySelectorAll("base, [src], link[rel=modulepreload]");
  const startsAtFolder = Array.from(links).some((link) =>
    (link.getAttribute("src") ?? link.getAttribute("href"))?.startsWith(folder!),
  );
  if (startsAtFolder || /<script [^>]*data-base="(\/|https?:)/.test(html)) {
    document.open();
    document.write(html);
    document.close();
  } else {
    document.body.hidden = false;
  }
  return true;
}

// The site may have got a domain, or another name, since this page was written.
const roots = [
  document.currentScript!.dataset.root!,
  "/",
  location.pathname.replace(/(.\/).*/, "$1"),
];

void (async () => {
  for (const root of new Set(roots)) if (await showPage(root).catch(() => false)) return;
  document.body.hidden = false;
})();

export {};
