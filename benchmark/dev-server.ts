// Each tool's development server, for an app that has been set up.
import type { AppBuild } from "./app";
import type { Bench } from "./bench";
import { start } from "./process";
import { maven } from "./tools";

export type Server = ReturnType<typeof start>;

export const servePackager = (bench: Bench, { folder }: AppBuild): Server =>
  start(folder, maven(bench, "packager:serve", "-Dpackager.port=0"));

export const serveVite = ({ folder }: AppBuild): Server =>
  start(folder, ["node", "node_modules/vite/bin/vite.js", "--host", "127.0.0.1"], {
    env: { NO_COLOR: "1" },
  });

export async function stop(...servers: Server[]): Promise<void> {
  servers.forEach(({ child }) => child.kill());
  await Promise.allSettled(servers.map(({ done }) => done));
}
