it("shouts", () => {
  if (require("../lib/shout")("a") !== "a!") throw new Error("too quiet");
});
