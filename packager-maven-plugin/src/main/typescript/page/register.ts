// Installs the service worker once the page has loaded. The page runs without one too.
// Its URL is settled now, before a router can change the page's.
// The build puts the way to the site's folder before the name.
const url = new URL("sw.js", document.baseURI);

addEventListener("load", async () => {
  try {
    await navigator.serviceWorker.register(url);
  } catch {
    // Plain http, a private window or a sandboxed frame.
  }
});

export {};
