// Packager and its peers, each set up to build a workload in a folder of its own.
import path from "node:path";
import { Bench } from "./bench";
import { remove, write } from "./files";
import { command, type Contender } from "./measure";
import { checkSite } from "./page";
import { run } from "./process";
import type { Workload } from "./workload";

/** A contender that builds from clean, and whose sources can be changed. */
export interface Project extends Required<Contender> {
  folder: string;
  site: string;
  /** Writes the files, and expects their sum from then on. */
  update(workload: Workload): void;
}

interface Recipe {
  name: string;
  folder: string;
  site: string;
  build: string[];
  env?: Record<string, string>;
}

export const SOURCES = "src/main/web";

export function pom(packaging: string, plugin = ""): string {
  return `<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>benchmark</groupId>
  <artifactId>app</artifactId>
  <version>1.0.0</version>
  <packaging>${packaging}</packaging>
  <build><plugins>${plugin && `<plugin>${plugin}</plugin>`}</plugins></build>
</project>
`;
}

export function project(bench: Bench, workload: Workload, recipe: Recipe): Project {
  const { name, folder, build, env } = recipe;
  const site = path.join(folder, recipe.site);
  let sum: number;
  const update = (next: Workload) => {
    write(path.join(folder, SOURCES), next.files);
    sum = next.sum;
  };
  update(workload);
  return {
    name,
    folder,
    site,
    update,
    setUp: () =>
      run(
        folder,
        build.filter((argument) => argument != "-o"),
        { env },
      ),
    prepare: () => remove(folder, "target"),
    attempt: command(folder, build, { env }),
    check: () => checkSite(bench, site, sum),
  };
}

/** The command that runs one of Packager's goals or a phase. */
export function maven(bench: Bench, ...args: string[]): string[] {
  return ["mvn", "-B", "-o", "-DskipTests", `-Dpackager.cacheDirectory=${bench.cache}`, ...args];
}

export function packagerPom(configuration = ""): string {
  const plugin = `
    <groupId>dev.packager</groupId>
    <artifactId>packager-maven-plugin</artifactId>
    <version>${Bench.packagerVersion}</version>
    <extensions>true</extensions>
    <configuration>${configuration}</configuration>`;
  return pom("browser-package", plugin);
}

export function packager(
  bench: Bench,
  workload: Workload,
  { optimize = false, heap = "", configuration = "" } = {},
): Project {
  const folder = bench.folder("packager");
  write(folder, { "pom.xml": packagerPom(`<optimize>${optimize}</optimize>${configuration}`) });
  return project(bench, workload, {
    name: optimize ? "Packager, optimize" : "Packager",
    folder,
    site: "target/packager/site",
    build: maven(bench, "package"),
    env: heap ? { MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ""} -Xmx${heap}` } : {},
  });
}

/** A POM whose `package` runs these commands. */
export function execPom(...commands: string[]): string {
  const executions = commands.map((line, id) => {
    const [program, ...args] = line.split(" ");
    return `<execution><id>${id}</id><phase>package</phase><goals><goal>exec</goal></goals>
      <configuration><executable>${program}</executable><commandlineArgs>${args.join(" ")}</commandlineArgs></configuration>
    </execution>`;
  });
  const plugin = `
    <groupId>org.codehaus.mojo</groupId>
    <artifactId>exec-maven-plugin</artifactId>
    <version>3.5.1</version>
    <executions>${executions.join("")}</executions>`;
  return pom("pom", plugin);
}

/** Maven running a Vite that is already installed. */
export function vite(bench: Bench, workload: Workload): Project {
  const folder = bench.folder("vite");
  write(folder, {
    "pom.xml": execPom("node ../peers/node_modules/vite/bin/vite.js build --outDir target"),
    "index.html": `<!doctype html><body><script type="module" src="/${SOURCES}/main.ts"></script>`,
  });
  const build = ["mvn", "-B", "-o", "package"];
  return project(bench, workload, { name: "Maven running Vite", folder, site: "target", build });
}

export const BUNDLE_PAGE = {
  "index.html": '<!doctype html><body><script src="target/main.js"></script>',
};

export function esbuildCommand(bench: Bench, entryPoint: string): string[] {
  const binary = bench.peer(
    `node_modules/@esbuild/${process.platform}-${process.arch}/bin/esbuild`,
  );
  return [binary, entryPoint, "--bundle", "--minify", "--outfile=target/main.js"];
}

export function esbuild(bench: Bench, workload: Workload): Project {
  const folder = bench.folder("esbuild");
  write(folder, BUNDLE_PAGE);
  const build = esbuildCommand(bench, `${SOURCES}/main.ts`);
  return project(bench, workload, { name: "esbuild alone", folder, site: ".", build });
}

/** What Maven takes to do nothing. */
export function floor(bench: Bench): Contender {
  const folder = bench.folder("floor");
  write(folder, { "pom.xml": pom("pom") });
  return { name: "Floor: mvn validate", attempt: command(folder, ["mvn", "-B", "-o", "validate"]) };
}
