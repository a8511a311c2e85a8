import { total } from "../cart";
import prices from "./prices.json";

describe("total", () => {
  it("adds tax", () => assert.strictEqual(total(prices[0]), 108));
  it("rejects a refund", () => assert.rejects(async () => total(-1), RangeError));
});
