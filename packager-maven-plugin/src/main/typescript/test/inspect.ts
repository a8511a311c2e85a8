// Node's own way to show a value. That of the util library shows any Map, Set or BigInt as {}.
import { format, inspect } from "node-inspect-extracted";
import util from "util";

// The assert library takes it from there as it loads, so this module must come first.
Object.assign(util, { inspect });

export { format, inspect };
