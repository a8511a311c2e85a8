import { createRoot } from "react-dom/client";
import { createApp } from "vue";
import { App } from "@/App";
import Badge from "./Badge.vue";
import "./styles/site.css";
import "./styles/theme.scss";

createRoot(document.querySelector("main")!).render(<App />);
createApp(Badge).mount("aside");
