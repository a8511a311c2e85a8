import fs from "node:fs";
import path from "node:path";

/** Contents by relative path. */
export type Files = Record<string, string>;

export function write(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }
}

export function remove(...parts: string[]): void {
  fs.rmSync(path.join(...parts), { recursive: true, force: true });
}

/** The identity and time of each file below a folder: it changes if any is written. */
export function stamps(folder: string): string[] {
  return fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).flatMap((name) => {
    const stat = fs.statSync(path.join(folder, name), { bigint: true });
    return stat.isFile() ? `${name} ${stat.ino} ${stat.mtimeNs}` : [];
  });
}
