// The core's files import each other in cycles, which is safe for functions but not for `extends`.
// Code outside core/ therefore imports this file, whose order loads each base class first.
export * from "./counted.ts";
export * from "./values.ts";
export * from "./text.ts";
export * from "./bytes.ts";
export * from "./utf8.ts";
export * from "./state.ts";
export * from "./lifetime.ts";
export * from "./position.ts";
export * from "./numbers.ts";
export * from "./warning-categories.ts";
export * from "./stash.ts";
export * from "./virtual.ts";
export * from "./array.ts";
export * from "./hash.ts";
export { checkPairs, keyOf } from "./hash-keys.ts";
export * from "./scalar.ts";
export * from "./glob.ts";
export * from "./code.ts";
export * from "./frame.ts";
export * from "./convert.ts";
export * from "./overload.ts";
export * from "./dereference.ts";
export * from "./elements.ts";
export * from "./fields.ts";
export * from "./late-operands.ts";
export * from "./symbols.ts";
export * from "./mro.ts";
export * from "./subs.ts";
export * from "./running.ts";
export * from "./call.ts";
export * from "./methods.ts";
export * from "./call-sites.ts";
export * from "./objects.ts";
export * from "./errors.ts";
export * from "./memory.ts";
export * from "./eval.ts";
export * from "./warnings.ts";
export * from "./uninitialized.ts";
export * from "./local.ts";

export * from "./speculation.ts";
export * from "./numerals.ts";
export * from "./parameters.ts";
export * from "./slot-variables.ts";
export * from "./loans.ts";

export * from "./shortcuts.ts";
