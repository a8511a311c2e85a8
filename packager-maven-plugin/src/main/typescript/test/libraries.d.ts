/// <reference types="mocha" />
/// <reference types="node" />

// Mocha's build for browsers, which sets the globals `mocha` and `Mocha`.
declare module "mocha/mocha.js";
