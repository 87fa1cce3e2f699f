// How the layers below `require` load a module that a builtin is made of, as `glob` is of File::Glob.

/** Filled when the first native module is registered. Names are as in %INC: `File/Glob.pm`. */
export const moduleHook: {
  /** False if this program has no such native module. */
  loadNative(name: string): boolean;
} = { loadNative: () => false };
