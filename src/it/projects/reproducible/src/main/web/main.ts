import "./main.css";
import size from "./größe İ";

void import("./later").then(({ word }) => document.body.append(`${size} ${word}`));
