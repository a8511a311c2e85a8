import "./style.css";
import { describeClicks } from "./clicks";
import logo from "./logo.svg";
import createCard from "./card.html";

const card = createCard();
card.querySelector("img")!.src = logo;
card.querySelector("h1")!.textContent = document.title;

let clicks = 0;
const button = card.querySelector("button")!;
button.textContent = describeClicks(clicks);
button.addEventListener("click", () => {
  button.textContent = describeClicks(++clicks);
});

document.body.append(card);
