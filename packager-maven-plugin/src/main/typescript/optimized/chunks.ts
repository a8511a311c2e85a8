// Loads the chunks of an optimized app. They are plain scripts, not ES modules, because a browser
// remembers that a module failed and will not ask for it again.

type Factory = (
  require: (id: string) => unknown,
  module: Module,
  exports: unknown,
  load: typeof loadChunk,
) => void;

interface Module {
  exports: unknown;
}

/** A chunk leaves its factory on its own script element. */
type ChunkScript = HTMLScriptElement & { chunk?: Factory };

/** By id: the chunk's file, then the ids of all the chunks that it needs. The entry is first. */
declare const GRAPH: Record<string, [string, ...string[]]>;
declare const ENTRY: Factory;

const base = (document.currentScript as HTMLScriptElement).src;
const factories: Record<string, Factory | undefined> = {};
const downloads: Record<string, Promise<void> | undefined> = {};
const modules: Record<string, Module | undefined> = {};
const urlOf = (id: string) => new URL(GRAPH[id]![0], base).href;

// The chunks needed at start-up are in the page, ahead of this script.
for (const script of document.scripts as HTMLCollectionOf<ChunkScript>) {
  for (const id in GRAPH) if (script.chunk && script.src == urlOf(id)) factories[id] = script.chunk;
}
run(ENTRY, { exports: {} });

function run(factory: Factory, module: Module) {
  factory(requireChunk, module, module.exports, loadChunk);
}

function requireChunk(id: string): unknown {
  let module = modules[id];
  if (!module) {
    try {
      run(factories[id]!, (module = modules[id] = { exports: {} }));
    } catch (error) {
      modules[id] = undefined;
      throw error;
    }
  }
  return module.exports;
}

/** Asks for the chunk and all that it needs at once. */
async function loadChunk(id: string): Promise<unknown> {
  const [, ...needs] = GRAPH[id]!;
  await Promise.all(
    [id, ...needs].map((each) => factories[each] ?? (downloads[each] ??= download(each))),
  );
  return requireChunk(id);
}

function download(id: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const script: ChunkScript = document.createElement("script");
    script.src = urlOf(id);
    script.onload = script.onerror = () => {
      script.remove();
      downloads[id] = undefined;
      if ((factories[id] = script.chunk)) resolve();
      else reject(Error("Could not load " + script.src));
    };
    document.head.append(script);
  });
}

export {};
