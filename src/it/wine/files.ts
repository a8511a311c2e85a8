import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

export const ROOT = process.env.PACKAGER_ROOT!;
export const SUITE = path.join(ROOT, "src/it/wine");

export function read(...parts: string[]): string {
  return fs.readFileSync(path.join(...parts), "utf8");
}

export function sha256(file: string): string {
  return createHash("sha256").update(fs.readFileSync(file)).digest("hex");
}

/** The relative paths of the files below a folder. */
export function list(folder: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile())
    .sort();
}

export function edit(file: string, from: string, to: string): void {
  assert.ok(read(file).includes(from), `${file} lacks ${from}`);
  fs.writeFileSync(file, read(file).replace(from, to));
}

/** As git's `autocrlf` leaves them. Public files are copied as they are, so theirs stay. */
export function toCrlf(folder: string): void {
  for (const name of list(folder).filter((name) => !/(^|\/)public\//.test(name))) {
    fs.writeFileSync(path.join(folder, name), read(folder, name).replace(/\r?\n/g, "\r\n"));
  }
}

export function assertSameFiles(actual: string, expected: string): void {
  const hashes = (folder: string) =>
    Object.fromEntries(list(folder).map((name) => [name, sha256(path.join(folder, name))]));
  assert.notDeepEqual(list(expected), []);
  assert.deepEqual(hashes(actual), hashes(expected));
}
