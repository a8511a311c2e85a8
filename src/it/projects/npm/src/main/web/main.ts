import greeting from "greet";

document.body.append(greeting);
