Counter = require "../counter"

describe "Counter", ->
  it "invites the first click", ->
    assert.strictEqual Counter().label(), "Click me"

  it "counts in the singular and the plural", ->
    counter = Counter()
    counter.click()
    assert.strictEqual counter.label(), "Clicked 1 time"
    counter.click()
    assert.strictEqual counter.label(), "Clicked 2 times"
