// The host in use. A bundler swaps this one module for ./memory/index.ts.
// Use it as `import * as host`, which keeps the calls that a program never makes out of its bundle.
export * from "./node/index.ts";
