import fs from "node:fs";
import path from "node:path";
import { withSite } from "../../../benchmark/page";
import { run } from "../../../benchmark/process";
import { type Page, withPage } from "./browser";
import { ROOT, toCrlf } from "./files";
import { type Mirrors, startMirrors } from "./mirrors";
import { type Program, Wine } from "./wine";

export const NODEJS = "C:\\Program Files\\nodejs";

/** Windows gets only the artifacts that Linux has fetched, and its own V8 is not among them. */
const GRAAL = "-Dpackager.engine=graal";

const QUICK_START = "-XX:TieredStopAtLevel=1";

/** One project on both machines: with LF on Linux, and with CRLF on Windows. */
export interface Project {
  linux: string;
  windows: string;
}

/** What the cases share: Linux, a Windows under Wine, and the servers that both download from. */
export class Machines {
  readonly wine: Wine;
  nodeVersion!: string;
  private mirrors?: Mirrors;

  constructor(readonly scratch: string) {
    this.wine = new Wine(scratch);
  }

  async start(): Promise<void> {
    const repository = await run(this.scratch, [
      "mvn",
      "-B",
      "-q",
      "org.apache.maven.plugins:maven-help-plugin:3.5.1:evaluate",
      "-Dexpression=settings.localRepository",
      "-DforceStdout",
    ]);
    await this.wine.install(repository.trim());
    const node = this.wine.start(this.scratch, [`${NODEJS}\\node.exe`, "--version"]);
    this.nodeVersion = (await node.succeeds()).trim().slice(1);
    this.mirrors = await startMirrors(this.scratch, this.wine.nodejs, this.nodeVersion);
    const tools = this.project("tools", { ".": "projects/templates" });
    await this.onLinux(tools, "packager:go-offline", GRAAL);
  }

  /** Copies folders or files of `src/it`, each to its place in a new project. */
  project(name: string, parts: Record<string, string>): Project {
    const linux = path.join(this.scratch, "linux", name);
    const windows = path.join(this.wine.home, "My Projects", name);
    for (const [place, source] of Object.entries(parts)) {
      fs.cpSync(path.join(ROOT, "src/it", source), path.join(linux, place), { recursive: true });
    }
    fs.cpSync(linux, windows, { recursive: true });
    toCrlf(windows);
    return { linux, windows };
  }

  private options(): string[] {
    return [
      "-B",
      "-ntp",
      `-Dpackager.npmRegistry=${this.mirrors!.npm}`,
      `-Dpackager.nodeMirror=${this.mirrors!.node}`,
    ];
  }

  /** It also fetches what the same goals need on Windows, so it comes first. */
  onLinux(project: Project, ...words: string[]): Promise<string> {
    const cache = `-Dpackager.cacheDirectory=${path.join(this.scratch, "cache")}`;
    return run(project.linux, ["mvn", ...this.options(), cache, ...words], {
      env: { LC_ALL: "C.UTF-8", MAVEN_OPTS: QUICK_START },
    });
  }

  /**
   * Starts Maven as `mvn.cmd` does, since Wine's `cmd` cannot run that. No Node.js is on the PATH,
   * unless `WINEPATH` adds it.
   */
  onWindows(project: Project, words: string[], env: NodeJS.ProcessEnv = {}): Program {
    const maven = "C:\\Program Files\\maven";
    const launcher = [
      "C:\\Program Files\\jdk\\bin\\java.exe",
      QUICK_START,
      `--class-path=${maven}\\boot\\*`,
      `-Dclassworlds.conf=${maven}\\bin\\m2.conf`,
      `-Dmaven.home=${maven}`,
      `-Dlibrary.jansi.path=${maven}\\lib\\jansi-native`,
      `-Dmaven.multiModuleProjectDirectory=${this.wine.pathOf(project.windows)}`,
      "org.codehaus.plexus.classworlds.launcher.Launcher",
    ];
    return this.wine.start(project.windows, [...launcher, ...this.options(), GRAAL, ...words], env);
  }

  /** Runs a command line of the Windows Node.js, as a user would who has installed it. */
  withNode(project: Project, ...words: string[]): Program {
    return this.wine.start(project.windows, ["cmd", "/c", ...words], {
      WINEPATH: NODEJS,
    });
  }

  open(name: string, url: string, use: (page: Page) => Promise<void>): Promise<void> {
    return withPage(url, path.join(this.scratch, "screenshots", `${name}.png`), use);
  }

  async openSite(name: string, folder: string, use: (page: Page) => Promise<void>): Promise<void> {
    await withSite(folder, (url) => this.open(name, url, use));
  }

  close(): void {
    this.mirrors?.close();
    this.wine.close();
  }
}
