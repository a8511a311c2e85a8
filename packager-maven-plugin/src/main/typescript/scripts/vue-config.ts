// Vue CLI's config with our base path, since that tool has no flag for one.
/// <reference types="node" />
import fs from "fs";
import { createRequire } from "module";
import path from "path";

type Config = object | (() => object);

const load = createRequire(path.resolve("package.json"));
const file = ["vue.config.js", "vue.config.cjs", "vue.config.mjs"].find((name) =>
  fs.existsSync(name),
);
const loaded = (file ? load("./" + file) : load("./package.json").vue) as
  (Config & { default?: Config }) | undefined;
const own = loaded?.default ?? loaded;

module.exports = {
  ...(typeof own == "function" ? own() : own),
  publicPath: process.env.BASE_PATH,
};
