import { load } from "packager/loader";

declare const banner: string;

const show = (text: string) => document.querySelector("p")!.append(text);

document.body.insertAdjacentHTML("beforeend", "<p></p><button>More</button>");
document.querySelector("button")!.onclick = async () => show((await import("./later")).text);

load<[string, string]>(["widget", "package!plugins/greeter.json"], {
  paths: { widget: "./plugins/widget.js" },
  modules: { release: "first" },
}).then((values) => show([banner, ...values].join(", ")));
