// An app as teams have them: React components on a router and a widget library, in Vite's layout.
import fs from "node:fs";
import path from "node:path";
import { Bench } from "./bench";
import { write, type Files } from "./files";
import { run } from "./process";

const WIDGETS = "Alert Avatar Badge Button Card Chip Link ListItem Paper Typography".split(" ");
const HELPERS = "camelCase capitalize kebabCase snakeCase startCase upperFirst".split(" ");
const ROUTE_SIZE = 20;

const range = (count: number) => Array.from({ length: count }, (_, index) => index);

/** One component, whose field has a label that an edit can change. */
export function panel(index: number, label = `Filter ${index}`): Files {
  const widget = WIDGETS[index % WIDGETS.length]!;
  const helper = HELPERS[index % HELPERS.length]!;
  return {
    [`src/route${Math.floor(index / ROUTE_SIZE)}/Panel${index}.tsx`]: `import { useMemo, useState } from "react";
import { Stack, TextField, ${widget} } from "@mui/material";
import { ${helper}, sortBy } from "lodash-es";
import { addDays, format } from "date-fns";

export function Panel${index}({ title }: { title: string }) {
  const [filter, setFilter] = useState("");
  const rows = useMemo(() => [{ name: ${helper}(title), due: addDays(new Date(2020, 0, 1), ${index}) }], [title]);
  return (
    <Stack id="panel${index}" spacing={1}>
      <TextField label="${label}" value={filter} onChange={(event) => setFilter(event.target.value)} />
      {sortBy(rows, "name").filter((row) => row.name.includes(filter)).map((row) => (
        <${widget} key={row.name} title={format(row.due, "yyyy-MM-dd")} />
      ))}
    </Stack>
  );
}
`,
  };
}

/** Its first page shows every component; they come in lazy routes. */
function sources(components: number): Files {
  const routes = range(Math.ceil(components / ROUTE_SIZE));
  const files: Files = {
    "vite.config.js": `import react from "@vitejs/plugin-react";\nexport default { plugins: [react()] };\n`,
    "index.html": `<!doctype html><title>App</title><div id="root"></div><script type="module" src="/src/main.tsx"></script>`,
    "src/main.tsx": `import { lazy, Suspense } from "react";
import { createRoot } from "react-dom/client";
import { createHashRouter, RouterProvider } from "react-router";

const routes = [${routes.map((route) => `lazy(() => import("./route${route}/Route"))`).join(", ")}];
const element = <Suspense>{routes.map((Route, key) => <Route key={key} />)}</Suspense>;
createRoot(document.getElementById("root")!).render(<RouterProvider router={createHashRouter([{ path: "/", element }])} />);
`,
  };
  for (const route of routes) {
    const members = range(components).slice(route * ROUTE_SIZE, (route + 1) * ROUTE_SIZE);
    Object.assign(files, ...members.map((index) => panel(index)));
    files[`src/route${route}/Route.tsx`] =
      members.map((index) => `import { Panel${index} } from "./Panel${index}";\n`).join("") +
      `export default function Route() {\n  return <>${members.map((index) => `<Panel${index} title="route ${route}" />`).join("")}</>;\n}\n`;
  }
  return files;
}

/** Writes it into a new folder, in which npm installs its libraries. */
export async function reactApp(bench: Bench, name: string, components: number): Promise<string> {
  const folder = bench.folder(name);
  fs.cpSync(path.join(Bench.source, "react"), folder, { recursive: true });
  write(folder, sources(components));
  await run(folder, ["npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund"]);
  return folder;
}
