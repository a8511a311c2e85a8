import { slugify } from "../main";

describe("slugify", () => {
  it("joins words with hyphens", () => {
    assert.strictEqual(slugify(" Hello, World! "), "hello-world");
  });

  it("drops apostrophes", () => {
    assert.strictEqual(slugify("What's new"), "whats-new");
  });
});
