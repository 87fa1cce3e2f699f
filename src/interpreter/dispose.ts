/// <reference lib="esnext.disposable" preserve="true" />

/** Node 20.3 and earlier lack the symbol, and compilers then use this one. */
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? /* @__PURE__ */ Symbol.for("Symbol.asyncDispose");
