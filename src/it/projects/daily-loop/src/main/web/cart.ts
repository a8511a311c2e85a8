export function total(price: number): number {
  if (price < 0) throw new RangeError("a price cannot be negative");
  return price + (price * 8) / 100;
}
