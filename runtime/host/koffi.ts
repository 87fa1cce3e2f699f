import type { Library } from "./types.ts";

/** Calls the C library, for what Node has no function for. */
export const KOFFI: Library = { name: "koffi", range: "3", module: "koffi", isAddon: true };
