import { greet } from "words";
import "./page.styl";

document.body.append(greet("realms"));
