import "./style.css";
import { createApp } from "vue";
import App from "./App.vue";

createApp(App, { title: document.title }).mount(
  document.body.appendChild(document.createElement("div")),
);
