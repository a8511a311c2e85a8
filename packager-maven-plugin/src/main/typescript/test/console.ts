import { format } from "./inspect";
import type { Event } from "./protocol";

const LONGEST_MESSAGE = 10_000;
// An endless loop that logs must not fill the memory or the disk.
const MOST_MESSAGES = 10_000;
const MOST_TEXT = 2_000_000;

/** Sends what the tests write to the console, formatted as Node does. */
export function captureConsole(report: (event: Event) => void) {
  let messages = 0;
  let total = 0;
  const isFull = () => messages >= MOST_MESSAGES || total >= MOST_TEXT;

  const write = (level: string, values: unknown[]) => {
    if (isFull()) return;
    let text: string;
    try {
      text = format(...values);
    } catch (error) {
      text = `(a value that cannot be shown: ${error})`;
    }
    if (text.length > LONGEST_MESSAGE) {
      text = `${text.slice(0, LONGEST_MESSAGE)}... (${text.length} characters in all)`;
    }
    messages++;
    total += text.length;
    report({ type: "console", level, text });
    if (isFull()) report({ type: "console", level: "warn", text: "Further output is left out." });
  };

  for (const level of ["debug", "log", "info", "dir", "table", "trace", "warn", "error"] as const) {
    console[level] = (...values: unknown[]) => write(level, values);
  }
  console.assert = (condition?: unknown, ...values: unknown[]) => {
    if (!condition) write("error", ["Assertion failed:", ...values]);
  };
}
