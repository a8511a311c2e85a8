it("sees a dependency of test scope", () => {
  if (require("fixtures") !== "for tests only") throw new Error("wrong fixtures");
});
