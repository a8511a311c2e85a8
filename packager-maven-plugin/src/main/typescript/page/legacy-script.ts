import { makeLegacy } from "./legacy";

makeLegacy();
