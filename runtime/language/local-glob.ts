import {
  Code,
  type Glob,
  heldGlob,
  hold,
  localArray,
  localGlob,
  onLeave,
  PerlArray,
  PerlHash,
  Referent,
  saveScalar,
  type Value,
} from "../core/index.ts";

function saveSlot(glob: Glob, referent: Referent): void {
  const { hash, code, io, format } = glob.slots;
  const restoring = <T extends Value>(old: T, restore: (old: T) => void): void => {
    hold(old);
    onLeave(() => restore(old));
  };
  if (referent instanceof PerlArray) localArray(glob);
  else if (referent instanceof PerlHash) restoring(hash, (old) => glob.setHash(old));
  else if (referent.kind() === "IO") restoring(io, (old) => glob.setIo(old));
  else if (referent.kind() === "FORMAT") restoring(format, (old) => glob.setFormat(old));
  else if (!(referent instanceof Code)) saveScalar(glob);
  else {
    restoring(code, (old) => glob.setCode(old));
    // Hiding a sub is not redefining it, and draws no warning.
    glob.setCode(undefined);
  }
}

/** `local *name = VALUE`. A reference hides only the slot that it fills. */
export function assignLocalGlob(glob: Glob, value: Value): Glob {
  if (value instanceof Referent && heldGlob(value) === undefined) saveSlot(hold(glob), value);
  else localGlob(glob);
  return glob.assign(value);
}
