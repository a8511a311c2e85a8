// An app that webpack builds, under Packager and under frontend-maven-plugin.
import fs from "node:fs";
import path from "node:path";
import { appBuild, copy, NPM_CI, type App, type AppBuild } from "../app";
import { Bench } from "../bench";
import { write } from "../files";
import { command, race, type Contender } from "../measure";
import { run } from "../process";
import { reactApp } from "../react-app";
import type { Result } from "../report";
import { maven, packagerPom, pom } from "../tools";

const CONFIG = `module.exports = {
  entry: "./src/main.tsx",
  output: { filename: "[name].[contenthash].js", clean: true },
  resolve: { extensions: [".tsx", ".js"] },
  module: { rules: [
    { test: /\\.tsx$/, loader: "babel-loader", options: { presets: [["@babel/preset-react", { runtime: "automatic" }], "@babel/preset-typescript"] } },
    { test: /\\.css$/, use: ["style-loader", "css-loader"] },
  ] },
  plugins: [new (require("html-webpack-plugin"))({ templateContent: '<!doctype html><div id="root"></div>' })],
  performance: false,
};
`;

function webpackApp(bench: Bench): App {
  const app = reactApp(bench);
  for (const file of ["vite.config.ts", "index.html"]) fs.rmSync(path.join(app.folder, file));
  fs.cpSync(path.join(Bench.source, "webpack"), app.folder, { recursive: true });
  write(app.folder, { "webpack.config.js": CONFIG });
  return app;
}

/** With node_modules filled by npm, which alone talks to a real registry. */
function installed(bench: Bench, app: App, name: string, folder: string, site: string): AppBuild {
  const build = maven(bench, "package");
  return {
    ...appBuild(bench, app, folder, site),
    name,
    async setUp() {
      await run(folder, ["npm", ...NPM_CI.split(" ")]);
      await run(
        folder,
        build.filter((word) => word != "-o"),
      );
    },
    prepare() {},
    attempt: command(folder, build),
  };
}

/** As its README sets it up, and with this machine's Node.js where it would have downloaded one. */
async function frontendPlugin(bench: Bench, app: App): Promise<AppBuild> {
  const npm = path.join((await run(app.folder, ["npm", "root", "-g"])).trim(), "npm");
  const execution = (id: string, goal: string, configuration: string) =>
    `<execution><id>${id}</id><goals><goal>${goal}</goal></goals><configuration>${configuration}</configuration></execution>`;
  const plugin = `
    <groupId>com.github.eirslett</groupId>
    <artifactId>frontend-maven-plugin</artifactId>
    <version>1.15.4</version>
    <executions>${[
      execution("node", "install-node-and-npm", `<nodeVersion>${process.version}</nodeVersion>`),
      execution("install", "npm", "<arguments>install --offline --no-audit --no-fund</arguments>"),
      execution("build", "npm", "<arguments>run build</arguments>"),
    ].join("")}</executions>`;
  const folder = copy(bench, app, "frontend", pom("pom", plugin));
  fs.cpSync(npm, path.join(folder, "node/node_modules/npm"), { recursive: true });
  fs.symlinkSync(process.execPath, path.join(folder, "node/node"));
  return installed(bench, app, "frontend-maven-plugin", folder, "dist");
}

export async function webpack(bench: Bench): Promise<Result> {
  const app = webpackApp(bench);
  const folder = copy(bench, app, "packager", packagerPom());
  const ours = installed(bench, app, "Packager", folder, "target/packager/site");
  const peer = await frontendPlugin(bench, app);
  const edited = (build: AppBuild): Contender => ({
    ...build,
    name: `${build.name}, one file changed`,
    setUp: undefined,
    prepare: build.edit,
  });
  const timings = await race(bench, { ours, peer, ourEdit: edited(ours), peerEdit: edited(peer) });
  return {
    title: `${app.title} on webpack, with Node.js and the libraries installed`,
    timings,
    ratios: [
      { name: "nothing changed", value: timings.ours.median / timings.peer.median, target: 0.25 },
      {
        name: "one file changed",
        value: timings.ourEdit.median / timings.peerEdit.median,
        target: 1,
      },
    ],
  };
}
