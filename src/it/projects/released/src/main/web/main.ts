import { shout } from "packager-test-shout";
import word from "word";

document.body.appendChild(document.createElement("h1")).textContent = shout(word);
