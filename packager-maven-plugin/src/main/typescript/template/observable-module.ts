// The module is the function itself, so that require, a default import and a named one all work.
import { Observable } from "./observable";

export = Object.assign(Observable, { Observable, default: Observable });
