// A config's `server.proxy`, as JSON.

export interface ProxyOptions {
  target?: unknown;
  changeOrigin?: boolean;
  secure?: boolean;
  headers?: Record<string, string>;
  rewrite?: (path: unknown) => unknown;
  bypass?: unknown;
  configure?: unknown;
}

interface Step {
  pattern: string;
  replacement: string;
  isGlobal: boolean;
}

const MARK = "\0";

/** What `rewrite` does to any path, learned by giving it one that takes notes. Undefined if it does more. */
function stepsOf(rewrite: (path: unknown) => unknown): Step[] | undefined {
  const steps: Step[] = [];
  const note = (find: string | RegExp, replacement: unknown) => {
    if (typeof replacement != "string") throw TypeError();
    const isText = typeof find == "string";
    const pattern = isText
      ? find.replace(/\W/g, "\\$&")
      : (find.ignoreCase ? "(?i)" : "") + find.source;
    steps.push({ pattern, replacement, isGlobal: !isText && find.global });
    return path;
  };
  const cut = (start: number, end?: number) =>
    note(RegExp(`^.{${start}}`), end == undefined ? "" : end);
  const path: object = { replace: note, slice: cut, substring: cut, toString: () => MARK };
  try {
    const [before, after, ...more] = String(rewrite(path)).split(MARK);
    if (after == undefined || more.length) return undefined;
    if (before || after) note(/^.*$/, before + "$&" + after);
    return steps;
  } catch {
    return undefined;
  }
}

export function proxyRoutes(proxy: Record<string, string | ProxyOptions> = {}) {
  return Object.entries(proxy).map(([path, given]) => {
    const options = typeof given == "object" ? given : { target: given, changeOrigin: true };
    const { target, changeOrigin, secure, headers, rewrite } = options;
    const { protocol = "http:", host, port } = Object(target);
    return {
      path,
      url:
        typeof host == "string" && !Object(target).href
          ? `${protocol}//${host}${port ? ":" + port : ""}`
          : String(target),
      changeOrigin: !!changeOrigin,
      secure: secure !== false,
      headers,
      rewrite: rewrite ? stepsOf(rewrite) : [],
      unapplied: (["bypass", "configure"] as const).filter((name) => options[name]),
    };
  });
}
