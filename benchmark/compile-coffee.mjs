// The peer of the CoffeeScript case: compiles each file of one folder into another, with its
// source map, as Packager does.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import process from "node:process";

const { compile } = createRequire(import.meta.url)("coffeescript");
const [from = "", to = ""] = process.argv.slice(2);

for (const filename of fs.readdirSync(from, { recursive: true, encoding: "utf8" })) {
  if (!filename.endsWith(".coffee")) continue;
  const source = fs.readFileSync(path.join(from, filename), "utf8");
  const { js, v3SourceMap } = compile(source, { filename, bare: true, sourceMap: true });
  const file = path.join(to, filename.replace(/coffee$/, "js"));
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, js);
  fs.writeFileSync(`${file}.map`, v3SourceMap);
}
