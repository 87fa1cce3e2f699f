import type { HostFile } from "../host/types.ts";

/** Filled by a compiled script that carries its own text, since its Perl file may be gone. */
export const scriptTextHook: {
  /** Opens that text, if `path` is the script's name. */
  open?: (path: string) => HostFile | undefined;
} = {};
