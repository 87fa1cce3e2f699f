// What `use` and BEGIN can see and change of the code that is being compiled.
import {
  mainGlob,
  onLeave,
  type Pragmas,
  str,
  hold,
  release,
  fromChars,
  type Value,
  type Code,
  PerlHash,
} from "./index.ts";

/** `$^H` and `${^WARNING_BITS}`. `%^H` is an ordinary hash: see `hintHash`. */
export const compiling: {
  hints: number;
  warnings: string | undefined;
  /** Source filters that the running `use` has added, for the parser to collect. */
  filters: Code[];
} = { hints: 0x100, warnings: undefined, filters: [] };

/** `%^H` */
export function hintHash(): PerlHash {
  return mainGlob("\b").hash;
}

/** Makes the compile-time variables those of `pragmas` until the current scope ends. */
export function localPragmas(pragmas: Pragmas): void {
  const { hints, warnings } = compiling;
  const glob = mainGlob("\b");
  const saved = hold(glob.hash);
  onLeave(() => {
    Object.assign(compiling, { hints, warnings });
    glob.setHash(saved);
  });
  compiling.hints = pragmas.hints ?? 0x100;
  compiling.warnings = pragmas.warnings;
  // Not a temporary, as modules rely on the moment at which it is freed.
  const hash = new PerlHash();
  for (const [key, value] of Object.entries(pragmas.hintHash ?? {}))
    hash.set(fromChars(key), value);
  glob.setHash(hash);
  release(hash);
}

export function snapshotHintHash(): Record<string, Value> {
  const snapshot: Record<string, Value> = Object.create(null);
  const hash = hintHash();
  for (const key of hash.keys()) snapshot[str(key)] = hash.get(key);
  return snapshot;
}

/** Filled in with the built-in packages, so that a program without attributes can do without. */
export const subAttributes: {
  apply?: (packageName: Value, code: Code, attributes: readonly string[]) => void;
} = {};

/** Likewise: makes the object that `package Name 1.0` puts in `$VERSION`. */
export const packageVersions: { parse?: (text: string) => Value } = {};
