// The loader as one expression, which a page or an engine evaluates without touching a global.
import { createLoader, type Loader } from "./require";

declare let Require: Loader;

// eslint-disable-next-line @typescript-eslint/no-unused-vars, prefer-const -- the build returns it
Require = createLoader();
