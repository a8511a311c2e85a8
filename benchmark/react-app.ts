// An app as teams have them: React components on a router and a widget library, in Vite's layout.
import fs from "node:fs";
import path from "node:path";
import type { App } from "./app";
import { Bench } from "./bench";
import { write, type Files } from "./files";
import { count } from "./report";

const WIDGETS = "Alert Avatar Badge Button Card Chip Link ListItem Paper Typography".split(" ");
const HELPERS = "camelCase capitalize kebabCase snakeCase startCase upperFirst".split(" ");
/** Names that the app imports only after an edit. */
const OTHERS = "Box Container Divider Fab Grid Icon Radio Rating Skeleton Slider Switch Tab".split(
  " ",
);
const ROUTE_SIZE = 20;

const range = (count: number) => Array.from({ length: count }, (_, index) => index);

/** One component. An edit can change its field's label, and the number that it adds to the sum. */
export function panel(
  index: number,
  { label = `Filter ${index}`, number = index, widget = WIDGETS[index % WIDGETS.length]! } = {},
): Files {
  const helper = HELPERS[index % HELPERS.length]!;
  return {
    [`src/route${Math.floor(index / ROUTE_SIZE)}/Panel${index}.tsx`]: `import { useMemo, useState } from "react";
import { Stack, TextField, ${widget} } from "@mui/material";
import { ${helper}, sortBy } from "lodash-es";
import { addDays, format } from "date-fns";

interface Row { name: string; due: Date }

export function Panel${index}({ title }: { title: string }) {
  const [filter, setFilter] = useState("");
  const rows = useMemo<Row[]>(
    () => [{ name: ${helper}(\`row ${index} of \${title}\`), due: addDays(new Date(2020, 0, 1), ${index}) }],
    [title],
  );
  return (
    <Stack id="panel${index}" className="panel" data-number={${number}} spacing={1}>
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

const TSCONFIG = {
  include: ["src"],
  compilerOptions: {
    target: "es2022",
    module: "esnext",
    moduleResolution: "bundler",
    jsx: "react-jsx",
    strict: true,
    verbatimModuleSyntax: true,
    noEmit: true,
    skipLibCheck: true,
    types: ["vite/client"],
  },
};

/** What the first page adds up, once all its components have rendered. */
const sumOf = (components: number) => (components * (components - 1)) / 2;

/** Its first page shows every component; they come in lazy routes. */
function sources(components: number): Files {
  const routes = range(Math.ceil(components / ROUTE_SIZE));
  const files: Files = {
    "tsconfig.json": JSON.stringify(TSCONFIG),
    "vite.config.ts": `import react from "@vitejs/plugin-react";\n\nexport default { base: "./", plugins: [react()] };\n`,
    "index.html": `<!doctype html><title>App</title><div id="root"></div><script type="module" src="/src/main.tsx"></script>`,
    "src/page.css": ".panel { margin: 4px }\n",
    "src/main.tsx": `import { lazy, Suspense, useEffect } from "react";
import { createRoot } from "react-dom/client";
import { createHashRouter, RouterProvider } from "react-router";
import "./page.css";

const pages = [${routes.map((route) => `lazy(() => import("./route${route}/Route"))`).join(", ")}];

function Sum() {
  useEffect(() => {
    const numbers = [...document.querySelectorAll<HTMLElement>(".panel")].map((panel) => Number(panel.dataset.number));
    document.body.dataset.result = \`sum=\${numbers.reduce((a, b) => a + b, 0)}\`;
  }, []);
  return null;
}

const all = <Suspense>{pages.map((Page, key) => <Page key={key} />)}<Sum /></Suspense>;
const routes = pages.map((Page, number) => ({ path: \`/\${number}\`, element: <Suspense><Page /></Suspense> }));
createRoot(document.getElementById("root")!).render(
  <RouterProvider router={createHashRouter([{ path: "/", element: all }, ...routes])} />,
);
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

export function reactApp(bench: Bench, components = bench.scaled(200)): App {
  const folder = bench.folder("app");
  fs.cpSync(path.join(Bench.source, "react"), folder, { recursive: true });
  write(folder, sources(components));
  return {
    title: `${count(components)} React components`,
    folder,
    sum: sumOf(components),
    edit: (_, times) => panel(0, { number: times }),
    importMore: (times) => panel(0, { number: times, widget: OTHERS[times % OTHERS.length]! }),
  };
}
