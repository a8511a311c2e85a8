import "./shout.css";

export const shout = (text) => text.toUpperCase();
