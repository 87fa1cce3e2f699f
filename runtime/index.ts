// The whole runtime, for the rest of pl2js. Compiled code imports the part of it that is in v2.ts.
export * from "./core/index.ts";
export * from "./builtins/index.ts";
export * from "./io/index.ts";
export * from "./language/index.ts";
export * from "./ops/index.ts";
export * from "./os/index.ts";
export * from "./program/classes.ts";
export * from "./program/dbmopen.ts";
export * from "./program/main.ts";
export * from "./program/pragma-names.ts";
export * from "./program/registry.ts";
export * from "./program/require.ts";
export * from "./program/string-eval.ts";
export * from "./program/unit.ts";
export * from "./regex/index.ts";
export * from "./tie/index.ts";
