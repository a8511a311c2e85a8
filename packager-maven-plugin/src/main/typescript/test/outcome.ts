// What both kinds of test share: which of them run, and how a failure is told.
import { inspect } from "./inspect";
import type { Problem, TestModule } from "./protocol";

export function describeProblem(thrown: unknown): Problem {
  const error = thrown as Partial<Error> | null | undefined;
  if (typeof error?.message != "string") {
    return { name: "Error", message: `${inspect(thrown)} was thrown`, stack: "" };
  }
  const { cause } = error;
  const because = cause instanceof Error ? `\nCaused by ${cause.name}: ${cause.message}` : "";
  return {
    name: String(error.name ?? "Error"),
    message: error.message + because,
    stack: String(error.stack ?? ""),
  };
}

/** Takes the titles of its suites and its own. */
export function isSelected(path: string[], { include, exclude }: TestModule) {
  const titles = [...path, path.join(" ")];
  const matches = (pattern: string) => titles.some((title) => RegExp(pattern).test(title));
  return (!include.length || include.some(matches)) && !exclude.some(matches);
}
