import { slugify } from "../main";

describe("slugify", () => {
  it("joins words with hyphens", () => {
    assert.strictEqual(slugify(" Hello, World! "), "hello-world");
  });

  it("drops accents", () => {
    assert.strictEqual(slugify("Crème Brûlée"), "creme-brulee");
  });
});
