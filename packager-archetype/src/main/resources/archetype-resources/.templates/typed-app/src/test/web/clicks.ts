import { describeClicks } from "../clicks";

describe("describeClicks", () => {
  it("invites the first click", () => {
    assert.strictEqual(describeClicks(0), "Click me");
  });

  it("counts in the singular and the plural", () => {
    assert.strictEqual(describeClicks(1), "Clicked 1 time");
    assert.strictEqual(describeClicks(2), "Clicked 2 times");
  });
});
