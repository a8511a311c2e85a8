// Installs the service worker once the page has loaded. The page runs without one too.
addEventListener("load", async () => {
  try {
    await navigator.serviceWorker.register("sw.js");
  } catch {
    // Plain http, a private window or a sandboxed frame.
  }
});
