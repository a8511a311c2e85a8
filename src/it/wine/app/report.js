import fs from "node:fs";

const { platform, execPath, argv } = process;
fs.writeFileSync("report.json", JSON.stringify({ platform, execPath, given: argv.slice(2) }));
