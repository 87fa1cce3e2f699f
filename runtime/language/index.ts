// What compiled code calls for the constructs that are neither operators nor builtins.
export * from "./aliasing.ts";
export * from "./iteration.ts";
export * from "./jumps.ts";
export * from "./list-assignment.ts";
export * from "./lists.ts";
export * from "./slices.ts";
export * from "./stateful.ts";
export * from "./subs.ts";
export * from "./variables.ts";
export * from "./local-glob.ts";

export * from "./loops.ts";
