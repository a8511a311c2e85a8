import { greet } from "greeter";

document.body.appendChild(document.createElement("h1")).textContent = greet("app");
