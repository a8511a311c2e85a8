// What the development server tells its pages. LiveSite.java is the other side.
import type { ModuleFile } from "../require/require";

/** Compiled modules by key, each with the text of its source. */
export type Modules = Record<string, ModuleFile & { source?: string }>;

export interface State {
  /** Names the last build that succeeded. */
  version: string;
  errors: string[];
  /** The modules that differ from those of an earlier build, if nothing else does. */
  update?: { from: string; modules: Modules };
  /** Modules that are ready before their build is. That build's update has them again. */
  early?: Modules;
}
