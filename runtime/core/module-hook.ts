// How the layers below `require` load a module that a builtin is made of, as `glob` is of File::Glob.
import type { Value } from "./values.ts";

/** Filled when the first native module is registered. Names are as in %INC: `File/Glob.pm`. */
export const moduleHook: {
  /** False if this program has no such native module. */
  loadNative(name: string): boolean;
  /** `require`, for `builtin::load_module`. */
  require?(name: string): Value;
  /** Set once `%{^HOOK}` has been named. */
  aroundRequire?<T>(file: Value, load: (file: Value) => T): T;
} = { loadNative: () => false };
