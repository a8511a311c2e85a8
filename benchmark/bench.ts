import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Options } from "./options";
import { run } from "./process";

/** What the cases share: a scratch folder outside the repository, with the peers installed in it. */
export class Bench {
  static readonly source = path.join(process.env.PACKAGER_ROOT!, "benchmark");
  static readonly packagerVersion = process.env.PACKAGER_VERSION!;

  readonly scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "packager-benchmark-")));
  /** Packager's cache of downloads and unpacked tools. */
  readonly cache = path.join(this.scratch, "cache");

  private constructor(readonly options: Options) {}

  static async create(options: Options): Promise<Bench> {
    const bench = new Bench(options);
    for (const file of ["package.json", "package-lock.json", ".npmrc", "compile-coffee.mjs"]) {
      fs.cpSync(path.join(Bench.source, file), bench.peer(file));
    }
    await run(bench.peer("."), ["npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund"]);
    return bench;
  }

  /** A path in the folder where the peers are installed. */
  peer(file: string): string {
    return path.join(this.scratch, "peers", file);
  }

  /** A new, empty folder. */
  folder(name: string): string {
    return fs.mkdtempSync(path.join(this.scratch, `${name}-`));
  }

  scaled(size: number): number {
    return Math.max(1, Math.round(size * this.options.scale));
  }
}
