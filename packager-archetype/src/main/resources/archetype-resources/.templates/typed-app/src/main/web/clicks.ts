export function describeClicks(count: number): string {
  if (count === 0) return "Click me";
  return `Clicked ${count} ${count === 1 ? "time" : "times"}`;
}
