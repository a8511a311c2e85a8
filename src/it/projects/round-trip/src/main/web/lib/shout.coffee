module.exports = (text) -> "#{text}!"
