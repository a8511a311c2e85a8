describe "greet", ->
  it "names whom it greets", -> assert.equal require("../main").greet("x"), "Hello, x"
