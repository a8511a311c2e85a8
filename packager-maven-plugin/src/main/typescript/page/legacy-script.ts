import { makeLegacy } from "./legacy";

makeLegacy();

// Older pages ran their package while being parsed, so some take the last element for their script.
document.addEventListener("readystatechange", endWithTheScript, { once: true });

function endWithTheScript() {
  const last = document.body.lastChild;
  if (last instanceof Text && !last.data.trim()) last.remove();
}
