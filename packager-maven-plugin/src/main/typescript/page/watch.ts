// Runs before an optimized page's own scripts, which cannot report that they did not arrive.
import { sayFailed } from "./failure";
import { registerWorker } from "./worker";

const script = document.currentScript as HTMLScriptElement;
for (let next: Element | null = script; (next = next.nextElementSibling);) {
  (next as HTMLScriptElement).onerror ??= (event) =>
    sayFailed(((event as Event).target as HTMLScriptElement).src);
}
if (script.dataset.worker != null) registerWorker();
