// Runs before an optimized page's own scripts, which cannot report that they did not arrive.
// Every visitor downloads it, so it is as short as it can be.
for (const script of document.querySelectorAll<HTMLScriptElement>("[defer],[type=module]")) {
  script.onerror = () => document.body.append("This page could not load " + script.src);
}
