Counter = require "./counter"
Card = require "./card"

style = document.createElement "style"
style.textContent = require "./style"
document.head.append style

document.body.append Card {
  Counter()...
  title: document.title
  logo: require "./logo.svg"
}
