// A Windows of its own, whose user has a space and an accent in the name.
import assert from "node:assert/strict";
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { run } from "../../../benchmark/process";
import { edit, read, SUITE } from "./files";

const USER = "Zoë Smith";
const PATIENCE = 600_000;

async function until<T>(what: string, find: () => T): Promise<NonNullable<T>> {
  for (const end = Date.now() + PATIENCE; Date.now() < end; await sleep(200)) {
    const found = find();
    if (found) return found;
  }
  assert.fail(`Gave up waiting for ${what}`);
}

/** A Windows program. It writes to a file, since its Node.js cannot write to a pipe of Linux. */
export class Program {
  private readonly child: ChildProcess;
  private status: number | string | undefined;

  constructor(
    folder: string,
    private readonly words: string[],
    env: NodeJS.ProcessEnv,
    private readonly log: string,
  ) {
    const streams = [fs.openSync("/dev/null", "r"), fs.openSync(log, "a"), fs.openSync(log, "a")];
    this.child = spawn("wine", words, { cwd: folder, env, stdio: streams })
      .on("error", (error) => (this.status = error.message))
      .on("exit", (status, signal) => (this.status = status ?? signal!));
    streams.forEach((stream) => fs.closeSync(stream));
  }

  output(): string {
    return read(this.log).replaceAll("\r\n", "\n");
  }

  private report(): string {
    return `${this.words.join(" ")} ended with ${this.status}. ${this.log}:\n${this.output().slice(-3000)}`;
  }

  /** Waits until it has printed this. */
  prints(pattern: RegExp): Promise<RegExpExecArray> {
    return until(`${pattern} in ${this.log}`, () => {
      const found = pattern.exec(this.output());
      assert.ok(found || this.status === undefined, this.report());
      return found;
    });
  }

  private async ends(isWell: boolean): Promise<string> {
    await until(`the end of ${this.log}`, () => this.status !== undefined);
    assert.ok((this.status == 0) == isWell, this.report());
    return this.output();
  }

  succeeds(): Promise<string> {
    return this.ends(true);
  }

  fails(): Promise<string> {
    return this.ends(false);
  }

  /** Ends it alone and with no warning, as the Task Manager does. */
  async kill(): Promise<void> {
    this.child.kill("SIGKILL");
    await until(`the end of ${this.log}`, () => this.status !== undefined);
  }
}

export class Wine {
  private readonly drive: string;
  readonly home: string;
  readonly nodejs: string;
  private readonly env: NodeJS.ProcessEnv;
  private started = 0;

  constructor(private readonly scratch: string) {
    const prefix = path.join(scratch, "wine");
    this.drive = path.join(prefix, "drive_c");
    this.home = path.join(this.drive, "users", USER);
    this.nodejs = path.join(this.drive, "Program Files/nodejs");
    // No other variable of this machine gets through, so no registry, proxy or login does.
    this.env = {
      PATH: process.env.PATH,
      HOME: scratch,
      USER,
      LC_ALL: "C.UTF-8",
      WINEPREFIX: prefix,
      WINEDEBUG: "-all",
      // Wine would offer to download Mono and Gecko, add to the desktop's menus, and debug a crash.
      WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
      NODE_OPTIONS: "--require C:/no-keep-alive.cjs",
    };
    fs.mkdirSync(prefix);
    fs.mkdirSync(path.join(scratch, "logs"));
  }

  /** @param repository Maven's local one on Linux, which is the only remote one on Windows */
  async install(repository: string): Promise<void> {
    // Or it would stop and start again between two programs.
    spawnSync("wineserver", ["--persistent"], { env: this.env, stdio: "ignore" });
    await this.start(this.scratch, ["winecfg", "-v", "win10"]).succeeds();
    const library = path.join(this.drive, "windows/system32/bcryptprimitives.dll");
    if (!fs.existsSync(library)) {
      await run(SUITE, ["x86_64-w64-mingw32-gcc", "-shared", "-o", library, "bcryptprimitives.c"]);
    }
    const programs = path.join(this.drive, "Program Files");
    fs.symlinkSync(process.env.WINDOWS_JDK!, path.join(programs, "jdk"));
    fs.symlinkSync(process.env.WINDOWS_MAVEN!, path.join(programs, "maven"));
    fs.cpSync(process.env.WINDOWS_NODE!, this.nodejs, { recursive: true });
    // npm's batch files go on after a goto that fails, and Wine's cmd stops there.
    const shims = path.join(this.nodejs, "node_modules/npm/node_modules/cmd-shim/lib/index.js");
    edit(shims, "endLocal & goto #_undefined_# 2>NUL || title %COMSPEC% & ", "");
    fs.symlinkSync(repository, path.join(this.drive, "repository"));
    fs.cpSync(path.join(SUITE, "settings.xml"), path.join(this.home, ".m2/settings.xml"));
    fs.cpSync(path.join(SUITE, "no-keep-alive.cjs"), path.join(this.drive, "no-keep-alive.cjs"));
  }

  /** A file of the drive, as Windows names it. */
  pathOf(file: string): string {
    return path.win32.join("C:\\", path.relative(this.drive, file));
  }

  start(folder: string, words: string[], env: NodeJS.ProcessEnv = {}): Program {
    const log = path.join(this.scratch, "logs", `${++this.started}-${path.basename(folder)}.log`);
    return new Program(folder, words, { ...this.env, ...env }, log);
  }

  /** Ends the programs of this Windows, and of no other. */
  close(): void {
    spawnSync("wineserver", ["--kill"], { env: this.env, stdio: "ignore" });
  }
}
