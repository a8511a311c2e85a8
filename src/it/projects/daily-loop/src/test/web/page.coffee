describe "the page", ->
  it "has the public files", ->
    console.log "width", document.body.offsetWidth > 0
    response = await fetch "rate.txt"
    assert.equal (await response.text()).trim(), "8"
