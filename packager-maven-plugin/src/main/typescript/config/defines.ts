// The config's `define`, without what is not public.
import { MARK, type Variables } from "./env";
import { UNKNOWN } from "./stand-in";

type Define = Record<string, unknown>;

/** A shorter text may be in a value by chance. */
const TELLING_LENGTH = 12;

/** A define's value as JSON or a name, which is all that esbuild takes. */
function constant(value: unknown): string {
  if (typeof value != "string") return JSON.stringify(value) ?? "undefined";
  if (/^[A-Za-z_$][\w$.]*$/.test(value)) return value;
  try {
    return JSON.stringify(Function(`return (${value})`)()) ?? "undefined";
  } catch {
    return UNKNOWN + "an-expression ";
  }
}

/** The name of a variable that is not public and whose value is in the code. */
function source(
  code: string,
  whenMarked: string | undefined,
  hidden: Variables,
): string | undefined {
  return (
    whenMarked?.split(MARK)[1]?.split("~")[0] ??
    Object.keys(hidden).find((name) => {
      const quoted = JSON.stringify(hidden[name]);
      return quoted.length >= TELLING_LENGTH + 2
        ? code.includes(quoted.slice(1, -1))
        : !whenMarked && !!hidden[name] && code.includes(quoted);
    })
  );
}

/** As names and code, with a whole `process.env` taken apart. */
function flat(given: Define): Variables {
  const all: Variables = {};
  for (const [name, value] of Object.entries(given)) {
    const code = constant(value);
    if (name == "process.env" && code.startsWith("{")) {
      for (const [key, each] of Object.entries(JSON.parse(code) as object))
        all[`${name}.${key}`] = JSON.stringify(each);
    } else {
      all[name] = code;
    }
  }
  return all;
}

/**
 * The defines; those that would publish a variable; and the variables left out of a whole `process.env`.
 *
 * @param whenMarked the same from a run in which the hidden values were marked
 */
export function defines(given: Define, whenMarked: Define, hidden: Variables) {
  const [define, traced] = [flat(given), flat(whenMarked)];
  const leaks: Variables = {};
  const leftOut: string[] = [];
  for (const [name, code] of Object.entries(define)) {
    const variable = source(code, traced[name], hidden);
    if (!variable) continue;
    delete define[name];
    if (name in given) leaks[name] = variable;
    else leftOut.push(variable);
  }
  return { define, leaks, leftOut };
}
