// Lets files that are on no disk, such as those of a bundle, be laid over a host's own.
import type { Host } from "./types.ts";

type Call = "openFile" | "stat" | "lstat" | "listDirectory" | "changeDirectory";
type Answer<Name extends Call> = ReturnType<Host[Name]>;

/** Each method is given the host's own function, for the paths that are none of its business. */
export type Overlay = {
  [Name in Call]: (below: Host[Name], ...args: Parameters<Host[Name]>) => Answer<Name>;
};

export const overlay: { current: Overlay | undefined } = { current: undefined };

/** A host's function, as one that asks the overlay if there is one. */
export function overlaid<Name extends Call>(name: Name, below: Host[Name]): Host[Name] {
  const own = below as (...args: Parameters<Host[Name]>) => Answer<Name>;
  return ((...args: Parameters<Host[Name]>) =>
    overlay.current === undefined
      ? own(...args)
      : overlay.current[name](below, ...args)) as Host[Name];
}
