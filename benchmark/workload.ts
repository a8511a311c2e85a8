// The inputs. Each app writes a sum into its page, so a build that drops, repeats or fails to
// refresh a module shows a wrong figure.
import { createHash } from "node:crypto";
import type { Files } from "./files";

export interface Workload {
  files: Files;
  sum: number;
}

export const range = (length: number) => Array.from({ length }, (_, i) => i);

const modulePath = (i: number) => `g${Math.floor(i / 50)}/m${i}`;

const childrenOf = (i: number, count: number) =>
  range(4)
    .map((k) => 4 * i + 1 + k)
    .filter((child) => child < count);

function typeScriptModule(i: number, count: number, value: number): string {
  const children = childrenOf(i, count);
  const methods = range(10).map(
    (k) => `
  step${k}(rows: readonly Row[]): Row[] {
    const kept = rows.filter((row) => (row.weight ?? ${k}) % ${(i % 7) + 2} !== 0);
    return kept.map((row) => ({ ...row, label: \`m${i}.${k} \${row.label}\` }));
  }
`,
  );
  return `${children.map((c) => `import { total as t${c} } from "../${modulePath(c)}";\n`).join("")}
interface Row { label: string; weight?: number }

export class Table${i} {${methods.join("")}}

export function total(): number {
  return new Table${i}().step0([]).length + ${value}${children.map((c) => ` + t${c}()`).join("")};
}
`;
}

/** Modules of about 60 lines, each importing up to four others. */
export function typeScriptApp(count: number): Workload {
  const files: Files = {
    "main.ts": 'import { total } from "./g0/m0";\n\ndocument.body.append(`sum=${total()}`);\n',
  };
  for (const i of range(count)) files[`${modulePath(i)}.ts`] = typeScriptModule(i, count, i);
  return { files, sum: (count * (count - 1)) / 2 };
}

/** The same with an enum in every nth module, which sends it from the stripper to esbuild. */
export function typeScriptAppWithEnums(count: number, nth: number): Workload {
  const app = typeScriptApp(count);
  for (const i of range(count).filter((i) => i % nth == 0)) {
    app.files[`${modulePath(i)}.ts`] += `\nexport enum Order${i} { Up, Down }\n`;
  }
  return app;
}

/** The one file that raises the sum of `typeScriptApp(count)` by `amount`. */
export function typeScriptEdit(count: number, amount: number): Workload {
  const i = Math.floor(count / 2);
  return {
    files: { [`${modulePath(i)}.ts`]: typeScriptModule(i, count, i + amount) },
    sum: (count * (count - 1)) / 2 + amount,
  };
}

/** Modules of 100 lines. */
export function coffeeScriptApp(count: number): Workload {
  const files: Files = { "main.coffee": 'document.body.append "sum=#{require("./g0/m0")()}"\n' };
  for (const i of range(count)) {
    const methods = range(24).map(
      (k) => `  step${k}: (rows) ->
    kept = (row for row in rows when (row.weight ? ${k}) % ${(i % 7) + 2} isnt 0)
    kept.map (row) -> label: "m${i}.${k} #{row.label}", weight: row.weight

`,
    );
    const below = childrenOf(i, count).map((c) => ` + require("../${modulePath(c)}")()`);
    files[`${modulePath(i)}.coffee`] = `class Table${i}
${methods.join("")}module.exports = ->
  own = new Table${i}().step0([]).length + ${i}
  own${below.join("")}
`;
  }
  return { files, sum: (count * (count - 1)) / 2 };
}

/** Bytes that do not compress, and are the same for the same seed. */
export function noise(seed: string, length: number): Buffer {
  return createHash("shake256", { outputLength: length }).update(seed).digest();
}

/** A published package of about that size, half of it source, whose entry point exports the sum. */
export function publishedPackage(bytes: number): { json: string; sum: number } {
  const count = Math.ceil(bytes / 20_000);
  const source: Record<string, object> = {};
  const distribution: Record<string, object> = {};
  for (const i of range(count)) {
    const below = childrenOf(i, count).map((c) => ` + require("./m${c}").total`);
    const data = noise(`m${i}`, 7400).toString("base64");
    const content = `exports.data = "${data}";\nexports.total = ${i}${below.join("")};\n`;
    source[`m${i}.js`] = { path: `m${i}.js`, content, mode: "100644", type: "blob" };
    distribution[`m${i}`] = { path: `m${i}`, content, type: "blob" };
  }
  const json = JSON.stringify({ source, distribution, entryPoint: "m0", dependencies: {} });
  return { json, sum: (count * (count - 1)) / 2 };
}
