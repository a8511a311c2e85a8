import type { RemoteScript } from "./protocol";

/** Tries each address in turn, and throws if none answers. */
export async function loadRemoteScript(
  { urls, integrity }: RemoteScript,
  into: Document,
  trying = () => {},
) {
  for (const src of urls) {
    trying();
    const hasLoaded = await new Promise<boolean>((resolve) => {
      const script = Object.assign(into.createElement("script"), { src });
      if (integrity) Object.assign(script, { integrity, crossOrigin: "anonymous" });
      script.onload = () => resolve(true);
      script.onerror = () => resolve(false);
      into.head.append(script);
    });
    if (hasLoaded) return;
  }
  const check = integrity ? "the address, its integrity value" : "the address";
  throw Error(`cannot load ${urls.join(" or ")}. Check ${check} and the network.`);
}
