import system from "!system";
import shout from "@/shout";
import dot from "./dot.gif";
import "./app.css";

export const view = <img src={dot} alt={shout(`Grüße, ${system}`)} />;
